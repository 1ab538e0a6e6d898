MODULE tour;
TYPE
  Colour = (red, green, blue);
  Colours = SET OF Colour;
  Digit = [0..9];
  Point = RECORD x: INTEGER; y: REAL END;
VAR
  i: INTEGER; n: CARDINAL; r: REAL; c: CHAR; ok: BOOLEAN;
  hue: Colour; hues: Colours; bits: BITSET; d: Digit; letters: SET OF CHAR;
  row: ARRAY [1..4] OF INTEGER;
  grid: ARRAY [1..2], [-1..1] OF INTEGER;
  name: ARRAY [0..7] OF CHAR;
  p: Point; pp: POINTER TO Point;

PROCEDURE Sum(a: ARRAY OF INTEGER; VAR out: INTEGER): INTEGER;
VAR k: CARDINAL;
BEGIN
  out := 0;
  FOR k := 0 TO HIGH(a) DO INC(out, a[k]) END;
  RETURN out
END Sum;

BEGIN
  n := 7; r := 2.5; c := 'q'; ok := TRUE; hue := green; d := 4;
  hues := Colours{red, blue}; bits := {1, 3, 4, 5}; INCL(letters, 'a'); INCL(letters, 'z');
  FOR i := 1 TO 4 DO row[i] := i * i END;
  grid[2, 0] := 5; name := 'gander'; p.x := 1; p.y := 0.5; pp := NIL;
  i := Sum(row, i)
END tour.
