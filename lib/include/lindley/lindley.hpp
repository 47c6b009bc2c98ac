// The engine's whole public interface, but for mpi.hpp. Names in a namespace that ends in `detail`,
// and the macros, are not part of it.
#pragma once

#include "lindley/adapt/evaluator.hpp"
#include "lindley/adapt/experiment.hpp"
#include "lindley/adapt/ode.hpp"
#include "lindley/adapt/response.hpp"
#include "lindley/black_box.hpp"
#include "lindley/check_derivatives.hpp"
#include "lindley/compare.hpp"
#include "lindley/counts.hpp"
#include "lindley/diagnose.hpp"
#include "lindley/error.hpp"
#include "lindley/evaluate.hpp"
#include "lindley/optimize.hpp"
#include "lindley/spread.hpp"
#include "lindley/threads.hpp"
#include "lindley/version.hpp"
#include "lindley/windows.hpp"
