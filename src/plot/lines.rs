//! The geometry of broken lines: cutting them to a panel, and keeping them short in the file.

use std::collections::HashMap;

use super::Point;
use crate::control::checkpoint;

pub(super) fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

pub(super) fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The parts of a line that are inside the panel. `plotters` would move the others onto its edge.
pub(super) fn clipped(line: &[Point]) -> Vec<Vec<Point>> {
    let (mut parts, mut is_open) = (Vec::<Vec<Point>>::new(), false);
    for pair in line.windows(2) {
        let Some([entry, exit]) = visible_shares(pair[0], pair[1]) else {
            is_open = false;
            continue;
        };
        let [from, to] = [entry, exit].map(|share| between(pair[0], pair[1], share));
        match parts.last_mut().filter(|_| is_open) {
            Some(part) => part.push(to),
            None => parts.push(vec![from, to]),
        }
        is_open = exit == 1.0;
    }
    parts
}

/// From where to where a segment is inside the panel, after Liang and Barsky.
fn visible_shares(from: Point, to: Point) -> Option<[f64; 2]> {
    let (mut entry, mut exit) = (0.0_f64, 1.0_f64);
    for axis in 0..2 {
        let change = to[axis] - from[axis];
        if change != 0.0 {
            let [a, b] = [0.0, 1.0].map(|edge| (edge - from[axis]) / change);
            (entry, exit) = (entry.max(a.min(b)), exit.min(a.max(b)));
        } else if !(0.0..=1.0).contains(&from[axis]) {
            return None;
        }
    }
    (entry <= exit && distance(from, to).is_finite()).then_some([entry, exit])
}

/// Without the vertices that move the line by less than `tolerance`, after Douglas and Peucker.
pub(super) fn simplified(line: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept: Vec<_> = line.first().copied().into_iter().collect();
    let mut pending = vec![line];
    while let Some(part) = pending.pop() {
        checkpoint();
        let [first, inner @ .., last] = part else { continue };
        let deviations = inner.iter().map(|point| distance_to_segment(*point, *first, *last));
        match (1..).zip(deviations).max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((farthest, deviation)) if deviation > tolerance => {
                pending.extend([&part[farthest..], &part[..=farthest]]);
            }
            _ => kept.push(*last),
        }
    }
    kept
}

fn distance_to_segment(point: Point, from: Point, to: Point) -> f64 {
    let along: f64 = (0..2).map(|axis| (point[axis] - from[axis]) * (to[axis] - from[axis])).sum();
    let share = along / distance(from, to).powi(2).max(f64::MIN_POSITIVE);
    distance(point, between(from, to, share.clamp(0.0, 1.0)))
}

/// The lines that segments form where they share an end.
pub(super) fn joined(segments: &[[Point; 2]]) -> Vec<Vec<Point>> {
    let key = |point: Point| point.map(|part| (part * 1e8).round() as i64);
    let mut meeting: HashMap<_, Vec<(usize, Point)>> = HashMap::new();
    for (index, &[a, b]) in segments.iter().enumerate() {
        meeting.entry(key(a)).or_default().push((index, b));
        meeting.entry(key(b)).or_default().push((index, a));
    }
    let (mut is_used, mut lines) = (vec![false; segments.len()], Vec::new());
    for (index, segment) in segments.iter().enumerate() {
        checkpoint();
        if std::mem::replace(&mut is_used[index], true) {
            continue;
        }
        let mut follow = |end: &Point| {
            let &(next, other_end) = meeting.get(&key(*end))?.iter().find(|(next, _)| !is_used[*next])?;
            is_used[next] = true;
            Some(other_end)
        };
        let [mut line, onward] = segment.map(|end| std::iter::successors(Some(end), &mut follow).collect::<Vec<_>>());
        line.reverse();
        line.extend(onward);
        lines.push(line);
    }
    lines
}

/// The barbs and the tip of an arrow that points from `tail` to `tip`, for a square panel.
pub(super) fn arrowhead(tail: Point, tip: Point) -> [Point; 3] {
    let barb = |side: f64| [tail[0] + side * (tip[1] - tail[1]), tail[1] - side * (tip[0] - tail[0])];
    [barb(0.45), tip, barb(-0.45)]
}
