# Makes building HiGHS for the tests several times quicker.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "")
# Not every size works: HiGHS's ipx_c.cc and model.cc clash if they land in one batch.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 50 CACHE STRING "")
set(CMAKE_UNITY_BUILD_UNIQUE_ID HIGHS_UNITY_ID CACHE STRING "")
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG" CACHE STRING "" FORCE)
set(CMAKE_C_FLAGS_RELEASE "-O1 -DNDEBUG" CACHE STRING "" FORCE)
