! Every array and setting of the Fortran module must reach the library in its place.
module plane_model
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use lindley
  implicit none

  !> y_j = a dose + b x_j, with all derivatives.
  type, extends(lindley_model) :: plane
    integer :: status = 0
    real(dp) :: slope_error = 0
  contains
    procedure :: evaluate
  end type

contains

  recursive subroutine evaluate(model, batch)
    class(plane), intent(in) :: model
    type(lindley_batch), intent(inout) :: batch
    real(dp), volatile :: scratch(2000000)  ! more than any thread has by itself
    integer :: j

    scratch(::100000) = 0
    associate (a => batch%parameters(:, 1), b => batch%parameters(:, 2), dose => batch%design(4))
      do j = 1, 3
        batch%mean(:, j) = a * dose + b * batch%design(j)
        if (associated(batch%slopes)) then
          batch%slopes(:, 1, j) = b + model%slope_error
          batch%slopes(:, 2, j) = a
        end if
        if (associated(batch%jacobian)) then
          batch%jacobian(:, 1, j) = dose
          batch%jacobian(:, 2, j) = batch%design(j)
        end if
      end do
    end associate
    batch%status = model%status
  end subroutine

end module

program module_test
  use plane_model
  implicit none
  ! The x add up to zero, so that the data on a and on b are independent.
  real(dp), parameter :: design(4) = [-1.0_dp, 0.0_dp, 1.0_dp, 2.0_dp]
  type(lindley_options), parameter :: options = lindley_options(samples=10000, gradient=.true.)
  type(lindley_prior) :: prior
  type(plane) :: model
  type(lindley_noise) :: noise
  type(lindley_result) :: answer

  prior%parameters = [lindley_normal('a', 0.0_dp, 1.0_dp), lindley_normal('b', 1.0_dp, 2.0_dp)]
  model%observations = 3
  model%shared_coordinates = 1
  model%lower = [-1, -1, -1, 0]
  model%upper = [1, 1, 1, 2]
  model%has_slopes = .true.
  model%has_jacobian = .true.
  noise%additive_variance = 1

  call expect(lindley_check_derivatives(prior, model, noise, design), lindley_ok, '')
  answer = lindley_evaluate(prior, model, noise, design, options)
  call expect_eig(log(13.0_dp * 9) / 2)
  call agrees(answer%gradient(3), answer%gradient_se(3), 4.0_dp / 9)
  call agrees(answer%gradient(4), answer%gradient_se(4), 6.0_dp / 13)

  answer = lindley_optimize(prior, model, noise, design / 2, lindley_options(tolerance=0.01_dp))
  call expect_eig(log(13.0_dp * 13 - 16) / 2)  ! two x at one end, and one at the other
  answer = lindley_optimize(prior, model, noise, design / 2, lindley_options(iterations=1))
  call expect(answer, lindley_ok, 'iteration limit')

  answer = lindley_evaluate(prior, model, noise, design, &
                            lindley_options(samples=10000, threads=3, stack_bytes=20000000))
  call expect_eig(log(13.0_dp * 9) / 2)
  if (answer%threads /= 3) error stop
  call expect(lindley_check_derivatives(prior, model, noise, design, lindley_options(stack_bytes=-1)), &
              lindley_input_error, 'stack_bytes is -1')

  prior%focus = [2]
  answer = lindley_evaluate(prior, model, noise, design, options)
  call expect_eig(log(9.0_dp) / 2)
  deallocate (prior%focus)

  prior%correlation = reshape([1.0_dp, 0.5_dp, 0.5_dp, 1.0_dp], [2, 2])
  noise = lindley_noise(covariance=reshape([real(dp) :: 2, 0, 0, 0, 2, 0, 0, 0, 2], [3, 3]))
  answer = lindley_evaluate(prior, model, noise, design, options)
  call expect_eig(log(7.0_dp * 5 - 6) / 2)

  noise = lindley_noise(additive_variance=1.0_dp, lloq=1e3_dp)
  answer = lindley_evaluate(prior, model, noise, design, options)
  call expect_eig(0.0_dp)

  model%slope_error = 0.1_dp
  call expect(lindley_check_derivatives(prior, model, noise, design), lindley_model_error, &
              'd mean[0] / d design[0]')
  model%status = 5
  call expect(lindley_evaluate(prior, model, noise, design), lindley_model_error, 'status 5 at a = ')
  call expect(lindley_evaluate(prior, model, noise, design(:3)), lindley_input_error, 'design is 3')
  prior%parameters(2) = lindley_uniform('b', 1.0_dp, 0.0_dp)
  call expect(lindley_evaluate(prior, model, noise, design), lindley_input_error, 'max of b is 0')
  model%upper = [1, 1]
  call expect(lindley_evaluate(prior, model, noise, design), lindley_input_error, &
              'model%upper is 2, but must be 4')
  deallocate (model%lower)
  call expect(lindley_evaluate(prior, model, noise, design), lindley_input_error, 'lower must be set')

contains

  subroutine expect(outcome, status, words)
    type(lindley_result), intent(in) :: outcome
    integer, intent(in) :: status
    character(*), intent(in) :: words
    if (outcome%status == status .and. index(outcome%message, words) > 0) return
    print *, 'expected', status, words, ', not', outcome%status, outcome%message
    error stop
  end subroutine

  subroutine expect_eig(truth)
    real(dp), intent(in) :: truth
    call expect(answer, lindley_ok, '')
    call agrees(answer%eig, answer%eig_se, truth)
  end subroutine

  subroutine agrees(estimate, se, truth)
    real(dp), intent(in) :: estimate, se, truth
    if (abs(estimate - truth) <= 4 * se + 1e-6_dp .and. se <= 0.01_dp) return
    print *, estimate, '+-', se, 'against', truth
    error stop
  end subroutine

end program
