use scalarize_formats::{Options, SetSystem, Source};

use crate::{assert_error, source, values};

pub(crate) const TWO_VECTORS: &str = "2 3\n10 20 30\n40 50 60\n2 1 3\n2 3 2";

fn read(text: &str) -> Result<SetSystem, scalarize_formats::Error> {
    SetSystem::read(&[source(text)], &Options::default())
}

#[test]
fn the_number_of_objectives_is_inferred() {
    let two = read(TWO_VECTORS).unwrap();
    assert_eq!(values(two.costs()), [10.0, 40.0, 20.0, 50.0, 30.0, 60.0]);
    assert_eq!((two.elements(), two.sets()), (2, &[vec![0], vec![1], vec![0, 1]][..]));
    let one = read(&TWO_VECTORS.replace("40 50 60\n", "")).unwrap();
    assert_eq!((values(one.costs()), one.sets()), (vec![10.0, 20.0, 30.0], two.sets()));
}

#[test]
fn a_file_with_two_readings_needs_the_option() {
    let text = "2 2  7 8  2 1  1 2  1 2";
    assert_error(read(text), &["1 or 2 cost vectors"]);
    let stated = SetSystem::read(&[source(text)], &Options::default().cost_vectors(2)).unwrap();
    assert_eq!(values(stated.costs()), [7.0, 2.0, 8.0, 1.0]);
}

#[test]
fn faults_are_located() {
    assert_error(read(&TWO_VECTORS.replace("50", "-50")), &["line 3, column 2", "negative"]);
    assert_error(read(&TWO_VECTORS.replace("3 2", "3 4")), &["line 5, column 3", "1 to 3"]);
    assert_error(read("999999999999 4000000000 1"), &["line 1"]);
    let other = Source::new("other.txt", TWO_VECTORS.replace("3 2", "3 1")).unwrap();
    let both = SetSystem::read(&[source(TWO_VECTORS), other], &Options::default());
    assert_error(both, &["other.txt, line 5", "in.txt, line 5"]);
}
