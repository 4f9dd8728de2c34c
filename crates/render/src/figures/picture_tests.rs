//! Pictures of many placements: graphs give the distances, and no label covers another.

use crate::figures::drawing::{Anchor, Area, Drawing, FONT_SIZE, Shape};
use crate::figures::graph::Graph;
use crate::figures::{network, number_line};
use crate::prose::numbering::Numbered;
use crate::prose::typeset::Medium;
use distortion_exact::{Eps, Field, NumberReader, Real};
use distortion_model::{
    Group, Info, Layout, Metric, Placed, Placement, Profile, Report, Roster, Setting, Spot,
};
use itertools::{Itertools, iproduct};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// One group, whose k-th part is assigned to the k-th facility.
fn parsed(
    names: Vec<String>,
    layout: Layout<Real>,
    spots: Vec<Spot<Real>>,
) -> (Profile<Real>, Placement<Real>) {
    let f = names.len();
    let placed = |(k, spot)| Placed {
        group: 0,
        count: 100_u64.pow(k as u32 % 3),
        spot,
        assigned: Some(k % f),
        best: (k + 1) % f,
    };
    let agents = spots.into_iter().enumerate().map(placed).collect_vec();
    let group =
        Group { report: Report::new([], Default::default()), count: agents.iter().map(|a| a.count).sum() };
    let setting = Setting::new(Metric::Line, Info::default(), Real::one());
    let roster = Roster::new(Default::default(), vec![0; f], [group]);
    (Profile { setting, names, roster, layout: None }, Placement { layout, agents })
}

fn assert_labels_are_apart_and_inside(drawing: &Drawing, least: usize) {
    let area = |shape: &Shape| {
        let Shape::Label(anchor, (x, y), line) = shape else { return None };
        let half = (drawing.text_width(line) / 2.0, FONT_SIZE * 0.55);
        let shift = [(Anchor::Start, half.0), (Anchor::End, -half.0)]
            .iter()
            .find(|pair| pair.0 == *anchor)
            .map_or(0.0, |pair| pair.1);
        Some(Area { centre: (x + shift, y - 4.5), half })
    };
    let areas = drawing.shapes.iter().filter_map(area).collect_vec();
    let is_inside = |Area { centre: (x, y), half }: &Area| {
        x - half.0 > -0.01
            && x + half.0 < drawing.width + 0.01
            && y - half.1 > -0.01
            && y + half.1 < drawing.height + 0.01
    };
    assert!(areas.len() >= least && areas.iter().all(is_inside), "{areas:?}");
    assert!(areas.iter().tuple_combinations().all(|(a, b)| a.gap(b) > 0.0), "{areas:?}");
}

#[test]
fn labels_of_a_line_never_overlap_or_leave_the_picture() {
    let points = ["0", "eps", "2*eps", "1/1000000", "(1+sqrt(2))/3-eps", "1", "1+eps", "1e300"];
    let points = points.map(|text| NumberReader::<Real>::new(None).with_eps(text).unwrap());
    for (facilities, long) in points
        .iter()
        .cloned()
        .combinations(3)
        .zip(["W".repeat(40), "Łódź Fabryczna Nord".into()].iter().cycle())
    {
        for agents in points.iter().cloned().combinations_with_replacement(3).step_by(7) {
            let names = vec!["x".into(), long.clone(), "東京".into()];
            let (profile, placement) =
                parsed(names, Layout::Line(facilities.clone()), agents.into_iter().map(Spot::At).collect());
            for medium in [Medium::Screen, Medium::Tex] {
                let line = number_line::draw(&Numbered::new(&profile, &placement), medium, 400.0).unwrap();
                assert_labels_are_apart_and_inside(&line.drawing, 6);
            }
        }
    }
}

/// Points of a grid, with the taxicab distance cut off at `most`, which makes many distances alike.
fn on_a_grid(rng: &mut ChaCha8Rng, f: usize, most: i64) -> (Profile<Real>, Placement<Real>) {
    let mut points = std::iter::repeat_with(|| (rng.random_range(0..6_i64), rng.random_range(0..6_i64)));
    let facilities = points.by_ref().unique().take(f).collect_vec();
    let from = |p: (i64, i64)| {
        let distance = |q: &(i64, i64)| Real::int(((p.0 - q.0).abs() + (p.1 - q.1).abs()).min(most)).into();
        facilities.iter().map(distance).collect_vec()
    };
    let layout = Layout::General(facilities.iter().copied().map(from).collect());
    parsed(
        (0..f).map(|x| format!("f{x}")).collect(),
        layout,
        points.take(f).map(from).map(Spot::Distances).collect(),
    )
}

#[test]
fn shortest_paths_of_a_graph_give_every_distance() {
    let (mut rng, mut abridged) = (ChaCha8Rng::seed_from_u64(1), 0);
    for (f, most, round) in iproduct!(2..=8, [3, 99], 0..10) {
        let (_, placement) = on_a_grid(&mut rng, f, most);
        let mut graph = Graph::of(&placement);
        if round % 2 == 0 {
            graph.abridge();
        }
        let Graph { vertices, edges, undrawn } = graph;
        abridged += undrawn.len();
        let mut d = vec![vec![Eps::from(Real::int(1000)); vertices.len()]; vertices.len()];
        let undrawn = undrawn
            .iter()
            .flat_map(|u| iproduct!(u.vertices.clone(), 0..f).map(|ends| (ends, u.weight.clone())));
        for ((a, b), weight) in undrawn.chain(edges.iter().map(|edge| (edge.ends, edge.weight.clone()))) {
            (d[a][b], d[b][a]) = (weight.clone(), weight);
        }
        (0..vertices.len()).for_each(|v| d[v][v] = Eps::zero());
        for (via, a, b) in iproduct!(0..d.len(), 0..d.len(), 0..d.len()) {
            d[a][b] = d[a][via].plus(&d[via][b]).min(d[a][b].clone());
        }
        assert!((0..f).all(|x| d[x][..f] == placement.layout.distances()[x]));
        for (index, agent) in placement.agents.iter().enumerate() {
            let v = vertices.iter().position(|vertex| vertex.agents.contains(&index)).unwrap();
            assert_eq!(d[v][..f], placement.layout.distances_from(&agent.spot));
        }
    }
    assert!(abridged > 20);
}

#[test]
fn small_graphs_are_drawn_with_their_labels_apart() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (f, medium) in iproduct!([2, 3, 3, 4, 4, 5, 6], [Medium::Screen, Medium::Tex]) {
        let (profile, placement) = on_a_grid(&mut rng, f, 99);
        let drawing = network::draw(&Numbered::new(&profile, &placement), medium, 480.0).unwrap();
        assert_labels_are_apart_and_inside(&drawing, 2 * f - 1);
    }
}
