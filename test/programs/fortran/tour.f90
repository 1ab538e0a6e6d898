module shapes
  implicit none
  integer :: total = 3
  real :: scale(2) = (/ 1.5, 2.5 /)
  integer, parameter :: sides = 4
  type point
    integer :: x
    real(kind=8) :: y
  end type
  type bag
    type(point) :: corner
    character(len=4) :: tag
    integer, allocatable :: items(:)
  end type
  type, extends(point) :: spot
    logical :: lit
  end type
contains
  integer function twice(n)
    integer :: n
    twice = 2 * n + total - 3
  end function
end module

module other
  integer :: total = 99
end module

integer function sum_of(a, n)
  integer, value :: n
  integer :: a(n)
  sum_of = sum(a)
end function

integer function width(s)
  character(len=*) :: s
  width = len(s)
end function

program tour
  use shapes
  use other, only: far => total
  implicit none
  integer, external :: width
  integer :: i, grid(2, -1:1), line(10), same(30), c1
  real :: c2
  common /pair/ c1, c2
  logical :: yes = .true.
  complex :: z = (1.5, -2)
  character(len=8) :: word = "it's"
  character(len=:), allocatable :: text
  character(kind=4, len=2) :: wide = 4_'ab'
  real, allocatable :: cube(:, :), never(:)
  integer, target :: goal(6), one = 1
  integer, pointer :: odd(:), back(:), nowhere(:), alone
  type(bag) :: b, empty
  type(spot) :: s
  type(point) :: points(2)
  grid = reshape((/ (i, i = 1, 6) /), (/ 2, 3 /))
  line = (/ (i * i, i = 1, 10) /)
  same = 7
  c1 = 5
  c2 = 0.25
  text = 'deferred'
  allocate(cube(0:1, 3))
  cube = grid
  goal = line(1:6)
  odd => goal(1::2)
  back => goal(6:1:-1)
  alone => one
  nullify(nowhere)
  b = bag(point(1, 2), 'abcd', (/ 7, 8, 9 /))
  empty%corner = point(0, 0)
  empty%tag = 'none'
  s = spot(3, 4, .false.)
  points = (/ point(1, 2), point(3, 4) /)
  call inner(odd, word)
  if (allocated(never) .and. yes) z = z * len(wide) + index(wide, 4_'a')
  i = twice(total) + width(word)
contains
  subroutine inner(v, name)
    integer :: v(:)
    character(len=*) :: name
    v(1) = len(name) + i
  end subroutine
end program
