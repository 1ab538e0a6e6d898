#![allow(dead_code, unused_variables)]
use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy)]
struct Point {
    x: i32,
    y: i64,
}
struct Meters(f64);
struct Wrapper<T> {
    inner: T,
}
enum Color {
    Red,
    Green,
}
enum Shape {
    Empty,
    Circle(f64),
    Rect { w: u8, h: u16 },
}

trait Area {
    fn area(&self) -> i64;
}
impl Area for Point {
    fn area(&self) -> i64 {
        self.x as i64 * self.y
    }
}
impl Point {
    fn shifted(&self, by: i32) -> i32 {
        self.x + by
    }
}

mod util {
    pub static mut LIMIT: u32 = 7;
    pub fn count(text: &str) -> usize {
        text.len() + unsafe { LIMIT } as usize
    }
}

fn stop() {}

fn halves(x: i32) -> (i32, i32) {
    (x / 2, x - x / 2)
}

fn tripled(x: u32) -> Option<u32> {
    x.checked_mul(3)
}

#[derive(Clone, Copy)]
struct Size(u8, u8);

fn flipped(size: Size) -> Size {
    Size(size.1, size.0)
}

fn main() {
    let point = Point { x: 3, y: 4 };
    let meters = Meters(1.5);
    let wrapped = Wrapper { inner: point };
    let color = Color::Green;
    let (empty, circle, rect) = (Shape::Empty, Shape::Circle(2.5), Shape::Rect { w: 1, h: 2 });
    let (some, none): (Option<&i32>, Option<&i32>) = (Some(&point.x), None);
    let tuple = (1u8, (2.5, 'c'));
    let array = [1, 2, 3, 4];
    let slice = &array[1..];
    let word = "héllo";
    let string = String::from("owned");
    let numbers = vec![5, 6, 7];
    let names = vec![String::from("a"), String::from("b")];
    let mut queue = VecDeque::from(vec![2, 3]);
    queue.push_front(1);
    let boxed = Box::new(point);
    let counted = Rc::new(point);
    let (again, weak) = (counted.clone(), Rc::downgrade(&counted));
    let atomic = Arc::new(9u8);
    let map: HashMap<String, i32> = HashMap::from([(String::from("k"), 1)]);
    let squares: HashMap<u32, u64> = (0..100).map(|n| (n, (n * n) as u64)).collect();
    let set = HashSet::from([4u16]);
    let object: &dyn Area = &point;
    let used = (object.area(), point.shifted(1), util::count(word));
    let size = Size(1, 2);
    stop();
    let later = (halves(5), tripled(7), flipped(size));
}
