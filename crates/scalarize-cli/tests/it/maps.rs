//! Coordinates, GeoJSON and maps.

use serde_json::{Value, json};

use crate::{Folder, each, input};

const ROUTE: &str = "path in --source 1 --target 3";
const ROADS: &str = "from,to,km,minutes\n1,2,1,5\n2,3,1,5\n1,3,4,2\n";

fn geojson(folder: &Folder, line: &str) -> Value {
    serde_json::from_str(&folder.succeeds(&format!("{line} --format geojson"))).unwrap()
}

fn lines(collection: &Value) -> Value {
    let features = collection["features"].as_array().unwrap();
    features.iter().map(|feature| feature["geometry"]["coordinates"].clone()).collect()
}

#[test]
fn every_kind_of_node_file_gives_the_same_routes() {
    let (a, b, c) = ([-73.5, 41.25], [-73.25, 41.5], [-73.0, 41.0]);
    for nodes in [
        "id,lon,lat\n1,-73.5,41.25\n2,-73.25,41.5\n3,-73,41\n",
        "Latitude;Longitude;Node ID\n41,25;-73,5;1\n41,5;-73,25;2\n41;-73;3\n",
        "name,node_id,x_coord,y_coord\n7,1,-73.5,41.25\n8,2,-73.25,41.5\n9,3,-73,41\n",
        "osmid,geometry\n1,POINT (-73.5 41.25)\n2,POINT Z (-73.25 41.5 9)\n3,POINT(-73 41)\n",
        "c a\np aux sp co 3\nv 1 -73500000 41250000\nv 2 -73250000 41500000\nv 3 -73000000 41000000",
        "Node\tX\tY\t;\n1\t-73.5\t41.25\t;\n2 -73.25 41.5 ;\n3 -73 41;\n",
        "1 -73.5 41.25\n2 -73.25 41.5\n3 -73 41\n",
    ] {
        let found = geojson(&input(ROADS).with("xy", nodes), &format!("{ROUTE} --coordinates xy"));
        assert_eq!(lines(&found), json!([[a, b, c], [a, c]]), "{nodes}");
        assert_eq!(found["features"][1]["properties"]["minutes"], 2.0);
        assert!(found["note"].is_null() && found["guarantee"].is_string());
    }
}

#[test]
fn lines_follow_their_own_edges_whichever_way_they_are_drawn() {
    // The first edge is skipped, the second is drawn backward, and the last is a parallel one.
    let edges = [
        (1, 2, "", "0 0, 9 9, 1 0"),
        (1, 2, "1", "1 0, 0.5 1, 0 0"),
        (3, 2, "1", "2 0, 1.5 -1, 1 0"),
        (2, 3, "5", "1 0, 7 7, 2 0"),
        (1, 4, "1", "0 0, 0 5"),
    ];
    let rows = edges.map(|(a, b, km, line)| format!("{a},{b},{km},\"LINESTRING ({line})\"\n"));
    let elements = edges.map(|(a, b, km, line)| {
        format!(
            "<edge source='{a}' target='{b}'><data key='km'>{km}</data>\
             <data key='geometry'>LINESTRING ({line})</data></edge>"
        )
    });
    let keys = "<key id='km' for='edge'/><key id='geometry' for='edge'/>";
    for file in [
        format!("u,v,km,geometry\n{}", rows.concat()),
        format!("<graphml>{keys}<graph>{}</graph></graphml>", elements.concat()),
    ] {
        let found = geojson(&input(&file), &format!("{ROUTE} --missing skip"));
        let wanted = [[0.0, 0.0], [0.5, 1.0], [1.0, 0.0], [1.5, -1.0], [2.0, 0.0]];
        assert_eq!(lines(&found), json!([wanted]), "{file}");
    }
}

#[test]
fn only_the_pick_is_marked() {
    let found = geojson(&Folder::new(), "demo --pick minutes");
    let all = found["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]);
    let fastest = all.clone().min_by_key(|own| (own["minutes"].as_f64().unwrap() * 10.0) as u32);
    assert_eq!(all.filter(|own| own["pick"] == true).collect::<Vec<_>>(), [fastest.unwrap()]);
}

#[test]
fn graphml_nodes_carry_their_places() {
    let file = "<graphml><key id='a' for='node' attr.name='lat'/><key id='o' for='node' \
        attr.name='lon'/><key id='km' for='edge'/><graph>\
        <node id='1'><data key='a'>50.5</data><data key='o'>7.5</data></node>\
        <node id='3'><data key='o'>8.5</data><data key='a'>51.5</data></node>\
        <edge source='3' target='1'><data key='km'>2</data></edge></graph></graphml>";
    assert_eq!(lines(&geojson(&input(file), ROUTE)), json!([[[7.5, 50.5], [8.5, 51.5]]]));
}

#[test]
fn a_geographic_tour_is_closed_and_in_decimal_degrees() {
    let file = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n\
        1 50.30 7.15\n2 -10.45 8.00\n3 20.00 -100.30\nEOF\n";
    let found = geojson(&input(file), "tour in");
    let places = [[7.25, 50.5], [8.0, -10.75], [-100.5, 20.0]];
    let order = each::<Vec<String>>(&input(file).json("tour in"), "/solution/nodes").remove(0);
    let place = |step: usize| places[order[step % 3].parse::<usize>().unwrap() - 1];
    assert_eq!(lines(&found), json!([[place(0), place(1), place(2), place(3)]]));
    let plane = geojson(&input(&file.replace("GEO", "EUC_2D")), "tour in");
    assert!(plane["note"].as_str().unwrap().contains("not longitude and latitude"));
}

#[test]
fn missing_and_doubtful_coordinates_are_named() {
    for (nodes, code, message) in [
        ("id,lat,lon\n1,-122.5,37.5\n", 2, "are the two swapped?"),
        ("id,x,y\n1,37.5,-122.5\n", 0, "x may be the latitude"),
        ("id,x,y\n1,500000,4000000\n", 0, "not longitude and latitude"),
        ("id,lon,lat\n1,1,1\n3,2,2\n", 0, "without coordinates (1 of 3, first \"2\")"),
        ("id,lon,lat\n1,1,1\n3,2,2\n", 0, "\"incomplete\":true"),
        ("id,lon,lat\nA,1,1\n", 2, "no node of the graph has coordinates"),
        ("id,lon,lat\n1,1,1\n1,2,2\n", 2, "another place on line 2"),
        ("id,lon,lat\n1,1,north\n", 2, "north"),
        ("id,a,b\n1,1,1\n", 2, "id,lon,lat"),
    ] {
        let line = format!("{ROUTE} --coordinates xy --format geojson");
        input(ROADS).with("xy", nodes).fails(&line, code, &[message]);
    }
    let folder = input(ROADS);
    folder.fails(&format!("{ROUTE} --format geojson"), 2, &["give --coordinates a table"]);
    folder.fails("points laptops.csv --map out.svg", 2, &["--map needs a graph"]);
    folder.fails("path in --queries in --format geojson", 2, &["one query"]);
    folder.fails(&format!("{ROUTE} --coordinates absent"), 0, &["--coordinates is ignored"]);
    let binary = input("u,v,km,geom\n1,3,1,01020000A0\n");
    binary.fails(&format!("{ROUTE} --report out.html"), 0, &["no map", "well-known text"]);
}

#[test]
fn names_stay_text_in_geojson() {
    let (name, node) = ("</script>\\\u{1b}[2J", "}]}<b>\u{202e}");
    let folder = input(&format!("from,to,pick,{name}\n1,{node},1,2\n{node},3,3,4\n"))
        .with("xy", &format!("id,lon,lat\n1,1,1\n{node},2,2\n3,3,1\n"));
    let text = folder.succeeds(&format!("{ROUTE} --coordinates xy --format geojson"));
    assert!(!text.contains(['\u{1b}', '\u{202e}']));
    let solution = json!({ "nodes": ["1", node, "3"], "edges": [1, 2] });
    assert_eq!(
        serde_json::from_str::<Value>(&text).unwrap()["features"][0]["properties"],
        json!({ "objective.pick": 4.0, name: 6.0, "solution": solution })
    );
}
