! When should a cooling body's temperature be read, to learn its rate of cooling and the temperature
! of its surroundings? Like much older code, the simulator keeps its inputs in module variables. It
! is therefore called one batch at a time, and the library takes its derivatives by differences.
module cooling_simulator
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use lindley
  implicit none

  real(dp) :: ambient, rate

  type, extends(lindley_model) :: cooling_body
    real(dp) :: initial = 90
  contains
    procedure :: evaluate
  end type

contains

  real(dp) function temperature(initial, time)
    real(dp), intent(in) :: initial, time
    temperature = ambient + (initial - ambient) * exp(-rate * time)
  end function

  subroutine evaluate(model, batch)
    class(cooling_body), intent(in) :: model
    type(lindley_batch), intent(inout) :: batch
    integer :: sample, j

    do sample = 1, size(batch%mean, 1)
      ambient = batch%parameters(sample, 1)
      rate = batch%parameters(sample, 2)
      do j = 1, model%observations
        batch%mean(sample, j) = temperature(model%initial, batch%design(j))
      end do
    end do
  end subroutine

end module

program cooling
  use, intrinsic :: iso_fortran_env, only: error_unit
  use cooling_simulator
  implicit none
  type(lindley_prior) :: prior
  type(cooling_body) :: body
  type(lindley_result) :: best

  prior%parameters = [lindley_normal('ambient', mean=20.0_dp, sd=3.0_dp), &
                      lindley_log_normal('rate', median=0.1_dp, log_sd=0.2_dp)]
  body%observations = 2
  body%lower = [0, 0]
  body%upper = [60, 60]
  body%one_at_a_time = .true.

  best = lindley_optimize(prior, body, lindley_noise(additive_variance=1.0_dp), [5.0_dp, 10.0_dp])
  if (best%message /= '') write (error_unit, '(a)') best%message
  if (best%status /= lindley_ok) error stop
  print '(a, f0.2, a, f0.2, a, f6.4, a, f6.4, a)', 'read at ', best%design(1), ' and ', &
    best%design(2), ': ', best%eig, ' +- ', best%eig_se, ' nats'
end program
