module m
 type t
  integer :: a
 contains
  procedure :: get
 end type
 type w
  class(t), allocatable :: c(:)
  character(len=:), allocatable :: s
  integer, pointer :: p(:)
 end type
contains
 integer function get(this)
  class(t) :: this
  get = this%a
 end function
 subroutine ar(x)
  integer :: x(..)
  print *, rank(x)
 end subroutine
end module
program p
 use m
 integer :: a(6,6), b(20,20), k, c(3,3,3)
 integer(1) :: small = 65
 complex(8) :: z8 = (1,2)
 complex(16) :: z16 = (1,2)
 real(10) :: r10 = 1.5
 real(16) :: r16 = 1.5
 character(3) :: names(2) = (/'abc','def'/)
 character(40) :: long = 'x'
 character, pointer :: cp
 character, target :: ch = 'q'
 type(w) :: v
 type(t), target :: ts(3)
 integer, allocatable :: e(:)
 a = 1; a(:,6) = 2; b = 3; k = 1; c = 5; cp => ch; allocate(e(0))
 ts%a = (/1,2,3/); allocate(v%c(2)); v%c%a = 4; v%s = 'hi'; v%p => ts%a
 call ar(a); call ar(k); call ar(a(1:3:2,:))
 print *, small, z8, z16, r10, r16, names, long, ts(1)%get()
end
