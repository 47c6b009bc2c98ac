! Lindley from Fortran 2008, over the C interface in lindley.h. Extend `lindley_model`, and pass it
! to `lindley_optimize` or `lindley_evaluate`. No handle outlives a call, so there is nothing to free.
module lindley
  use, intrinsic :: iso_c_binding, dp => c_double
  implicit none
  private

  public :: lindley_normal, lindley_log_normal, lindley_uniform
  public :: lindley_evaluate, lindley_optimize, lindley_check_derivatives

  integer, parameter, public :: lindley_ok = 0, lindley_input_error = 1, lindley_model_error = 2, &
                                lindley_failure = 3

  !> Made by `lindley_normal`, `lindley_log_normal` or `lindley_uniform`.
  type, public :: lindley_parameter
    private
    character(64) :: name = ''
    integer(c_int) :: marginal = 0
    real(dp) :: first = 0, second = 0
  end type

  type, public :: lindley_prior
    type(lindley_parameter), allocatable :: parameters(:)
    real(dp), allocatable :: correlation(:, :)  !< of the underlying normals; by default none
    integer, allocatable :: focus(:)            !< the parameters that matter; by default all
  end type

  !> Give the first two variances, or `log_variance`, or `covariance`.
  type, public :: lindley_noise
    real(dp) :: additive_variance = 0
    real(dp) :: proportional_variance = 0
    real(dp) :: log_variance = 0
    real(dp), allocatable :: covariance(:, :)
    real(dp), allocatable :: lloq  !< a limit, below which a value is censored
  end type

  !> Several samples at once. A derivative that is not wanted is not associated.
  type, public :: lindley_batch
    real(dp), pointer :: parameters(:, :) => null()   !< (sample, parameter); do not change it
    real(dp), pointer :: design(:) => null()          !< nor this
    real(dp), pointer :: mean(:, :) => null()         !< (sample, observation)
    real(dp), pointer :: slopes(:, :, :) => null()    !< (sample, own or shared coordinate, observation)
    real(dp), pointer :: jacobian(:, :, :) => null()  !< (sample, parameter, observation)
    integer :: status = 0                             !< set it to anything else to end the run
  end type

  !> The components are those of LindleyModel.
  type, public, abstract :: lindley_model
    integer :: observations = 0
    integer :: own_coordinates = 1
    integer :: shared_coordinates = 0
    real(dp), allocatable :: lower(:), upper(:)
    real(dp) :: precision = 0
    logical :: has_slopes = .false.
    logical :: has_jacobian = .false.
    logical :: one_at_a_time = .false.
  contains
    procedure(evaluate_batch), deferred :: evaluate
  end type

  abstract interface
    subroutine evaluate_batch(model, batch)
      import
      class(lindley_model), intent(in) :: model
      type(lindley_batch), intent(inout) :: batch
    end subroutine
  end interface

  !> The components are those of LindleyOptions, and zero is the default of each.
  type, public :: lindley_options
    real(dp) :: tolerance = 0
    integer(c_int64_t) :: seed = 0
    integer(c_int64_t) :: samples = 0
    logical :: gradient = .false.
    integer(c_int64_t) :: iterations = 0
    real(dp) :: seconds = 0
    integer :: threads = 0
    integer(c_int64_t) :: stack_bytes = 0  !< as in LindleyModel: what `evaluate` needs for its locals
  end type

  type, public :: lindley_result
    integer :: status = lindley_ok
    !> The error, or else a line for each reason to doubt the result. Empty if all is well.
    character(:), allocatable :: message
    real(dp) :: eig = 0, eig_se = 0
    real(dp), allocatable :: design(:), gradient(:), gradient_se(:)
    integer :: threads = 0  !< that shared the work
  end type

  ! The C side.

  integer, parameter :: batch_size = 32

  type, bind(c) :: c_batch
    integer(c_size_t) :: lanes
    type(c_ptr) :: parameters, design, mean, slopes, jacobian
  end type

  type, bind(c) :: c_model
    integer(c_size_t) :: size, observations, own_coordinates, shared_coordinates
    type(c_ptr) :: lower, upper
    type(c_funptr) :: evaluate
    type(c_ptr) :: context
    real(dp) :: precision
    integer(c_int64_t) :: has_slopes, has_jacobian, one_at_a_time, stack_bytes
  end type

  type, bind(c) :: c_noise
    integer(c_size_t) :: size
    real(dp) :: additive_variance, proportional_variance, log_variance
    type(c_ptr) :: covariance = c_null_ptr, lloq = c_null_ptr
  end type

  type, bind(c) :: c_options
    integer(c_size_t) :: size
    real(dp) :: tolerance
    integer(c_int64_t) :: seed, samples, gradient, iterations
    real(dp) :: seconds
    type(c_funptr) :: progress
    type(c_ptr) :: context
    integer(c_int64_t) :: threads
  end type

  !> C cannot point at a polymorphic object, but it can point at this.
  type :: model_context
    class(lindley_model), pointer :: model
    integer :: parameters
  end type

  abstract interface
    integer(c_int) function c_question(problem, count, design, options, answer) bind(c)
      import
      type(c_ptr), value :: problem
      integer(c_size_t), value :: count
      real(dp), intent(in) :: design(*)
      type(c_options), intent(in) :: options
      type(c_ptr), intent(out) :: answer
    end function

    real(dp) function c_number_of(answer) bind(c)
      import
      type(c_ptr), value :: answer
    end function

    type(c_ptr) function c_array_of(answer) bind(c)
      import
      type(c_ptr), value :: answer
    end function

    subroutine c_free(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine
  end interface

  procedure(c_question), bind(c, name='lindley_evaluate') :: c_evaluate
  procedure(c_question), bind(c, name='lindley_optimize') :: c_optimize
  procedure(c_number_of), bind(c, name='lindley_result_eig') :: c_eig
  procedure(c_number_of), bind(c, name='lindley_result_eig_se') :: c_eig_se
  procedure(c_array_of), bind(c, name='lindley_result_design') :: c_design
  procedure(c_array_of), bind(c, name='lindley_result_gradient') :: c_gradient
  procedure(c_array_of), bind(c, name='lindley_result_gradient_se') :: c_gradient_se
  procedure(c_free), bind(c, name='lindley_prior_free') :: c_prior_free
  procedure(c_free), bind(c, name='lindley_problem_free') :: c_problem_free
  procedure(c_free), bind(c, name='lindley_result_free') :: c_result_free

  interface
    integer(c_int) function c_prior_create(prior) bind(c, name='lindley_prior_create')
      import
      type(c_ptr), intent(out) :: prior
    end function

    integer(c_int) function c_prior_add(prior, name, marginal, first, second) &
        bind(c, name='lindley_prior_add')
      import
      type(c_ptr), value :: prior
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: marginal
      real(dp), value :: first, second
    end function

    integer(c_int) function c_prior_correlate(prior, order, correlation) &
        bind(c, name='lindley_prior_correlate')
      import
      type(c_ptr), value :: prior
      integer(c_size_t), value :: order
      real(dp), intent(in) :: correlation(*)
    end function

    integer(c_int) function c_problem_create(prior, model, noise, problem) &
        bind(c, name='lindley_problem_create')
      import
      type(c_ptr), value :: prior
      type(c_model), intent(in) :: model
      type(c_noise), intent(in) :: noise
      type(c_ptr), intent(out) :: problem
    end function

    integer(c_int) function c_problem_focus(problem, count, parameters) &
        bind(c, name='lindley_problem_focus')
      import
      type(c_ptr), value :: problem
      integer(c_size_t), value :: count
      integer(c_size_t), intent(in) :: parameters(*)
    end function

    integer(c_int) function c_check_derivatives(problem, count, design) &
        bind(c, name='lindley_check_derivatives')
      import
      type(c_ptr), value :: problem
      integer(c_size_t), value :: count
      real(dp), intent(in) :: design(*)
    end function

    integer(c_size_t) function c_threads(answer) bind(c, name='lindley_result_threads')
      import
      type(c_ptr), value :: answer
    end function

    type(c_ptr) function c_warning(answer, index) bind(c, name='lindley_result_warning')
      import
      type(c_ptr), value :: answer
      integer(c_size_t), value :: index
    end function

    type(c_ptr) function c_last_error() bind(c, name='lindley_last_error')
      import
    end function

    integer(c_size_t) function c_strlen(string) bind(c, name='strlen')
      import
      type(c_ptr), value :: string
    end function
  end interface

  integer, parameter :: evaluation = 1, search = 2, derivative_check = 3

contains

  pure type(lindley_parameter) function lindley_normal(name, mean, sd)
    character(*), intent(in) :: name
    real(dp), intent(in) :: mean, sd
    lindley_normal = lindley_parameter(name, 0, mean, sd)
  end function

  pure type(lindley_parameter) function lindley_log_normal(name, median, log_sd)
    character(*), intent(in) :: name
    real(dp), intent(in) :: median, log_sd
    lindley_log_normal = lindley_parameter(name, 1, median, log_sd)
  end function

  pure type(lindley_parameter) function lindley_uniform(name, min, max)
    character(*), intent(in) :: name
    real(dp), intent(in) :: min, max
    lindley_uniform = lindley_parameter(name, 2, min, max)
  end function

  !> The expected information gain (EIG) of a design, in nats.
  recursive type(lindley_result) function lindley_evaluate(prior, model, noise, design, options)
    type(lindley_prior), intent(in) :: prior
    class(lindley_model), intent(in) :: model
    type(lindley_noise), intent(in) :: noise
    real(dp), intent(in) :: design(:)
    type(lindley_options), intent(in), optional :: options
    call ask(evaluation, prior, model, noise, design, lindley_evaluate, options)
  end function

  !> The design with the highest EIG within the model's bounds.
  recursive type(lindley_result) function lindley_optimize(prior, model, noise, start, options)
    type(lindley_prior), intent(in) :: prior
    class(lindley_model), intent(in) :: model
    type(lindley_noise), intent(in) :: noise
    real(dp), intent(in) :: start(:)
    type(lindley_options), intent(in), optional :: options
    call ask(search, prior, model, noise, start, lindley_optimize, options)
  end function

  !> A model error if a derivative disagrees with finite differences. Its indices count from 0.
  recursive type(lindley_result) function lindley_check_derivatives(prior, model, noise, design, options)
    type(lindley_prior), intent(in) :: prior
    class(lindley_model), intent(in) :: model
    type(lindley_noise), intent(in) :: noise
    real(dp), intent(in) :: design(:)
    type(lindley_options), intent(in), optional :: options  !< for `stack_bytes`
    call ask(derivative_check, prior, model, noise, design, lindley_check_derivatives, options)
  end function

  recursive subroutine ask(question, prior, model, noise, design, answer, options)
    integer, intent(in) :: question
    type(lindley_prior), intent(in) :: prior
    class(lindley_model), intent(in), target :: model
    type(lindley_noise), intent(in), target :: noise
    real(dp), intent(in) :: design(:)
    type(lindley_result), intent(out) :: answer
    type(lindley_options), intent(in), optional :: options
    type(lindley_options) :: settings
    type(model_context), target :: context
    type(c_ptr) :: problem, found
    integer(c_size_t) :: count

    call check_shapes(prior, model, noise, answer%message)
    if (answer%message /= '') then
      answer%status = lindley_input_error
      return
    end if

    if (present(options)) settings = options
    context%model => model
    context%parameters = size(prior%parameters)
    count = size(design)
    found = c_null_ptr
    call create_problem(prior, to_c_model(context, settings), to_c_noise(noise), problem, answer%status)
    if (answer%status == lindley_ok) then
      select case (question)
      case (evaluation)
        answer%status = c_evaluate(problem, count, design, to_c_options(settings), found)
      case (search)
        answer%status = c_optimize(problem, count, design, to_c_options(settings), found)
      case (derivative_check)
        answer%status = c_check_derivatives(problem, count, design)
      end select
    end if
    if (answer%status /= lindley_ok) call append_line(answer%message, c_last_error())
    if (c_associated(found)) call read_result(found, size(design), answer)
    call c_result_free(found)
    call c_problem_free(problem)
  end subroutine

  !> Says what is wrong with the shapes of the arrays, which C cannot see.
  pure subroutine check_shapes(prior, model, noise, message)
    type(lindley_prior), intent(in) :: prior
    class(lindley_model), intent(in) :: model
    type(lindley_noise), intent(in) :: noise
    character(:), allocatable, intent(out) :: message
    integer :: coordinates

    message = ''
    if (.not. allocated(prior%parameters)) message = 'prior%parameters must be set'
    if (.not. allocated(model%lower)) message = 'model%lower must be set'
    if (.not. allocated(model%upper)) message = 'model%upper must be set'
    if (message /= '') return

    coordinates = model%observations * model%own_coordinates + model%shared_coordinates
    call require_extents(message, 'model%lower', shape(model%lower), coordinates)
    call require_extents(message, 'model%upper', shape(model%upper), coordinates)
    if (allocated(noise%covariance)) &
      call require_extents(message, 'noise%covariance', shape(noise%covariance), model%observations)
    if (allocated(prior%correlation)) &
      call require_extents(message, 'prior%correlation', shape(prior%correlation), size(prior%parameters))
    if (allocated(prior%focus)) then
      if (any(prior%focus < 1 .or. prior%focus > size(prior%parameters))) &
        message = 'prior%focus must hold indices of prior%parameters'
    end if
  end subroutine

  pure subroutine require_extents(message, array, extents, expected)
    character(:), allocatable, intent(inout) :: message
    character(*), intent(in) :: array
    integer, intent(in) :: extents(:), expected
    character(100) :: line
    if (all(extents == expected)) return
    write (line, '(3a, i0, a, i0)') 'an extent of ', array, ' is ', &
      extents(maxloc(abs(extents - expected), dim=1)), ', but must be ', expected
    message = trim(line)
  end subroutine

  recursive subroutine create_problem(prior, model, noise, problem, status)
    type(lindley_prior), intent(in) :: prior
    type(c_model), intent(in) :: model
    type(c_noise), intent(in) :: noise
    type(c_ptr), intent(out) :: problem
    integer, intent(out) :: status
    type(c_ptr) :: handle
    integer :: p

    problem = c_null_ptr
    status = c_prior_create(handle)
    do p = lbound(prior%parameters, 1), ubound(prior%parameters, 1)
      associate (it => prior%parameters(p))
        if (status == lindley_ok) &
          status = c_prior_add(handle, trim(it%name) // c_null_char, it%marginal, it%first, it%second)
      end associate
    end do
    if (status == lindley_ok .and. allocated(prior%correlation)) &
      status = c_prior_correlate(handle, size(prior%parameters, kind=c_size_t), prior%correlation)
    if (status == lindley_ok) status = c_problem_create(handle, model, noise, problem)
    if (status == lindley_ok .and. allocated(prior%focus)) &
      status = c_problem_focus(problem, size(prior%focus, kind=c_size_t), int(prior%focus - 1, c_size_t))
    call c_prior_free(handle)
  end subroutine

  recursive type(c_model) function to_c_model(context, options) result(c)
    type(model_context), intent(in), target :: context
    type(lindley_options), intent(in) :: options
    class(lindley_model), pointer :: model
    model => context%model
    c = c_model(c_sizeof(c), model%observations, model%own_coordinates, model%shared_coordinates, &
                c_loc(model%lower), c_loc(model%upper), c_funloc(call_model), c_loc(context), &
                model%precision, flag(model%has_slopes), flag(model%has_jacobian), &
                flag(model%one_at_a_time), options%stack_bytes)
  end function

  recursive type(c_noise) function to_c_noise(noise) result(c)
    type(lindley_noise), intent(in), target :: noise
    c = c_noise(c_sizeof(c), noise%additive_variance, noise%proportional_variance, noise%log_variance)
    if (allocated(noise%covariance)) c%covariance = c_loc(noise%covariance)
    if (allocated(noise%lloq)) c%lloq = c_loc(noise%lloq)
  end function

  pure type(c_options) function to_c_options(o) result(c)
    type(lindley_options), intent(in) :: o
    c = c_options(c_sizeof(c), o%tolerance, o%seed, o%samples, flag(o%gradient), o%iterations, &
                  o%seconds, c_null_funptr, c_null_ptr, o%threads)
  end function

  pure integer(c_int64_t) function flag(is_set)
    logical, intent(in) :: is_set
    flag = merge(1, 0, is_set)
  end function

  !> What C calls for each batch.
  recursive integer(c_int) function call_model(given, address) bind(c, name='')
    type(c_batch), intent(in) :: given
    type(c_ptr), value :: address
    type(model_context), pointer :: context
    type(lindley_batch) :: batch
    real(dp), pointer :: rows(:, :), blocks(:, :, :)

    call c_f_pointer(address, context)
    associate (n => context%model%observations, own => context%model%own_coordinates, &
               shared => context%model%shared_coordinates)
      call c_f_pointer(given%design, batch%design, [n * own + shared])
      call c_f_pointer(given%parameters, rows, [batch_size, context%parameters])
      batch%parameters => rows(:given%lanes, :)
      call c_f_pointer(given%mean, rows, [batch_size, n])
      batch%mean => rows(:given%lanes, :)
      if (c_associated(given%slopes)) then
        call c_f_pointer(given%slopes, blocks, [batch_size, own + shared, n])
        batch%slopes => blocks(:given%lanes, :, :)
      end if
      if (c_associated(given%jacobian)) then
        call c_f_pointer(given%jacobian, blocks, [batch_size, context%parameters, n])
        batch%jacobian => blocks(:given%lanes, :, :)
      end if
    end associate
    call context%model%evaluate(batch)
    call_model = batch%status
  end function

  recursive subroutine read_result(found, coordinates, answer)
    type(c_ptr), intent(in) :: found
    integer, intent(in) :: coordinates
    type(lindley_result), intent(inout) :: answer
    integer(c_size_t) :: warning

    answer%eig = c_eig(found)
    answer%eig_se = c_eig_se(found)
    answer%threads = int(c_threads(found))
    call read_array(c_design(found), answer%design)
    call read_array(c_gradient(found), answer%gradient)
    call read_array(c_gradient_se(found), answer%gradient_se)
    warning = 0
    do while (c_associated(c_warning(found, warning)))
      call append_line(answer%message, c_warning(found, warning))
      warning = warning + 1
    end do
  contains
    recursive subroutine read_array(first, array)
      type(c_ptr), intent(in) :: first
      real(dp), allocatable, intent(out) :: array(:)
      real(dp), pointer :: numbers(:)
      if (.not. c_associated(first)) return
      call c_f_pointer(first, numbers, [coordinates])
      array = numbers
    end subroutine
  end subroutine

  recursive subroutine append_line(message, string)
    character(:), allocatable, intent(inout) :: message
    type(c_ptr), intent(in) :: string
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(string, letters, [c_strlen(string)])
    if (message /= '') message = message // new_line('a')
    message = message // transfer(letters, repeat(' ', size(letters)))
  end subroutine

end module
