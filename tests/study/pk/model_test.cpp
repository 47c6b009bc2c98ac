#include "pk/model.hpp"

#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

#include <boost/test/unit_test.hpp>

#include "lindley/check_derivatives.hpp"
#include "study/pk/reference.hpp"

BOOST_AUTO_TEST_SUITE(model_test)

using namespace lindley;
using namespace lindley::pk;
using reference::Real;
using reference::System;
using Values = std::vector<double>;

const auto known = Quantity::known;
const auto parameter = Quantity::parameter;

struct Outputs {
  std::vector<Row> mean, slopes, jacobian, hessian;
};

enum class Want { values, first_derivatives, second_derivatives };

/// Evaluates one point per lane.
Outputs compute(const pk::Model& model, const std::vector<Values>& points, const Values& times,
                Want want = Want::values, const Values& shared = {}) {
  const std::size_t count = points.front().size();
  std::vector<Row> parameters(count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t lane = 0; lane < batch_size; ++lane) {
      parameters[i][lane] = points[lane % points.size()][i];
    }
  }
  Values design = times;
  design.insert(design.end(), shared.begin(), shared.end());

  Outputs out;
  out.mean.resize(times.size());
  if (want != Want::values) {
    out.slopes.resize(times.size() * (1 + shared.size()));
    out.jacobian.resize(times.size() * count);
  }
  if (want == Want::second_derivatives) out.hessian.resize(times.size() * triangle_size(count));
  const Response response = concentration(model, {count, times.size(), 1, shared.size()});
  response->evaluator()->evaluate(
      {points.size(), parameters, design, out.mean, out.slopes, out.jacobian, out.hessian});
  return out;
}

int not_finite(const std::vector<Row>& rows) {
  int count = 0;
  for (const Row& row : rows) {
    for (const double x : row.lanes) count += std::isfinite(x) ? 0 : 1;
  }
  return count;
}

void check_close(double actual, Real expected, Real tolerance) {
  BOOST_TEST(std::abs(actual - expected) <= tolerance,
             actual << " is not within " << tolerance << " of " << expected);
}

/// Derivatives are compared on the log scale of each parameter, relative to the concentration.
void check_second_derivatives(const System& system, double time, const Row* hessian) {
  constexpr Real step = 1e-4;
  const Real mean = system.concentration(time);
  for (std::size_t i = 0; i < system.parameters.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) {
      const auto at = [&](int along_i, int along_k) {
        System moved = system;
        moved.parameters[i] += along_i * step * system.parameters[i];
        moved.parameters[k] += along_k * step * system.parameters[k];
        return moved.concentration(time);
      };
      const Real expected = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * step * step);
      const auto scale = static_cast<double>(system.parameters[i] * system.parameters[k]);
      check_close(scale * hessian[triangle_index(i, k)][0], expected,
                  1e-5 * (mean + std::abs(expected)));
    }
  }
}

void check_against_reference(const pk::Model& model, const Values& point, const Values& times,
                             const Values& shared = {}) {
  constexpr Real step = 1e-6;
  const bool curved = point.size() <= 4;
  const System system{model, {point.begin(), point.end()}, {shared.begin(), shared.end()}};
  const Outputs plain = compute(model, {point}, times, Want::values, shared);
  const Outputs first = compute(model, {point}, times, Want::first_derivatives, shared);
  const Outputs second =
      curved ? compute(model, {point}, times, Want::second_derivatives, shared) : Outputs{};

  for (std::size_t j = 0; j < times.size(); ++j) {
    BOOST_TEST_INFO_SCOPE("time " << times[j]);
    const Real mean = system.concentration(times[j]);
    check_close(plain.mean[j][0], mean, 1e-10 * mean);
    check_close(first.mean[j][0], mean, 1e-10 * mean);

    System moved = system;
    Real time = times[j];
    const auto check_slope = [&](const Row& slope, Real& variable) {
      const Real centre = variable;
      variable = centre * (1 + step);
      const Real above = moved.concentration(time);
      variable = centre * (1 - step);
      const Real expected = (above - moved.concentration(time)) / (2 * step);
      variable = centre;
      check_close(static_cast<double>(centre) * slope[0], expected,
                  1e-7 * (mean + std::abs(expected)));
    };
    const Row* slopes = &first.slopes[j * (1 + shared.size())];
    check_slope(slopes[0], time);
    for (std::size_t i = 0; i < shared.size(); ++i) check_slope(slopes[1 + i], moved.shared[i]);
    for (std::size_t i = 0; i < point.size(); ++i) {
      check_slope(first.jacobian[j * point.size() + i], moved.parameters[i]);
    }
    if (curved) {
      check_second_derivatives(system, times[j], &second.hessian[j * triangle_size(point.size())]);
    }
  }
}

/// Parameters 0, 1 and 2 are CL, V and ka.
pk::Model drug(std::size_t compartments, const std::vector<Dose>& doses) {
  pk::Model model{.volume = parameter(1),
                  .elimination = parameter(0),
                  .absorption_rate = parameter(2),
                  .doses = doses};
  if (compartments >= 2) model.peripherals.push_back({known(7), known(45)});
  if (compartments == 3) model.peripherals.push_back({known(1.5), known(120)});
  return model;
}

const Values typical{4.5, 20, 1.3};
const Values sample_times{0.05, 0.9, 2.7, 7.1, 13.3, 26.2, 41};
const Dose oral{.amount = known(400), .into = Compartment::depot};

/// A bolus and an infusion into each compartment, alone and as a series.
std::vector<Dose> every_kind_of_dose() {
  std::vector<Dose> doses;
  for (const Compartment into : {Compartment::central, Compartment::depot}) {
    for (const std::uint64_t additional : {0, 2}) {
      Dose dose{.amount = known(400), .time = 0.5, .into = into};
      dose.interval = 12;
      dose.additional = additional;
      doses.push_back(dose);
      dose.duration = known(1.5);
      doses.push_back(dose);
    }
  }
  return doses;
}

BOOST_AUTO_TEST_CASE(every_closed_form_matches_the_matrix_exponential) {
  for (const std::size_t compartments : {1, 2, 3}) {
    int kind = 0;
    for (const Dose& dose : every_kind_of_dose()) {
      BOOST_TEST_INFO_SCOPE(compartments << " compartments, dose " << kind++);
      check_against_reference(drug(compartments, {dose}), typical, sample_times);
    }
    check_against_reference(drug(compartments, every_kind_of_dose()), typical, {2.7, 26.2});
  }
}

BOOST_AUTO_TEST_CASE(any_quantity_may_be_uncertain) {
  pk::Model model = drug(3, {oral, {.amount = known(100), .time = 6}});
  model.eliminated_by = pk::Model::Elimination::rate_constant;
  model.peripherals = {{parameter(3), parameter(4)}, {parameter(5), parameter(6)}};
  model.doses[0].lag = parameter(7);
  model.doses[0].bioavailability = parameter(8);
  model.doses[0].duration = parameter(9);
  check_against_reference(model, {0.2, 20, 1.3, 7, 45, 1.5, 120, 0.4, 0.7, 0.8}, sample_times);
}

BOOST_AUTO_TEST_CASE(twin_peripherals_act_as_one) {
  pk::Model model = drug(1, {{.amount = known(400)}});
  model.peripherals = {{known(7), known(45)}, {parameter(2), parameter(3)}};
  check_against_reference(model, {4.5, 20, 7, 45}, sample_times);
}

BOOST_AUTO_TEST_CASE(infusions_may_overlap_or_be_given_by_rate) {
  Dose dose{.amount = known(400), .lag = known(0.25), .interval = 4, .additional = 5};
  dose.duration = parameter(3);
  check_against_reference(drug(2, {dose}), {4.5, 20, 1.3, 9.5}, sample_times);

  dose.duration.reset();
  dose.rate = 100;
  dose.bioavailability = parameter(3);
  check_against_reference(drug(2, {dose}), {4.5, 20, 1.3, 0.7}, sample_times);
}

BOOST_AUTO_TEST_CASE(amount_and_duration_may_be_part_of_the_design) {
  const Dose dose{.amount = Quantity::design(0), .duration = Quantity::design(1)};
  check_against_reference(drug(2, {dose}), typical, sample_times, {300, 2});
}

BOOST_AUTO_TEST_CASE(absorption_may_coincide_with_any_disposition_rate) {
  const double sum = 4.5 / 20 + 7.0 / 20 + 7.0 / 45;
  const double root = std::sqrt(sum * sum - 4 * (4.5 / 20) * (7.0 / 45));
  const std::vector<std::pair<std::size_t, double>> rates{
      {1, 4.5 / 20}, {2, (sum - root) / 2}, {2, (sum + root) / 2}};
  const Dose series{.amount = known(400),
                    .into = Compartment::depot,
                    .duration = known(1.5),
                    .interval = 12,
                    .additional = 1};
  for (const auto& [compartments, rate] : rates) {
    // The formula changes at a gap of 1 / 256.
    for (const double gap : {0.0, 1e-13, -1e-8, 1e-5, 3.9e-3, -4e-3, 2e-2}) {
      BOOST_TEST_INFO_SCOPE("rate " << rate << ", gap " << gap);
      for (const Dose& dose : {oral, series}) {
        check_against_reference(drug(compartments, {dose}), {4.5, 20, rate * (1 + gap)},
                                {0.9, 7.1, 41});
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(rates_a_little_apart_serve_every_kind_of_dose) {
  for (const Values& point : {Values{4.60626, 21.5707, 0.212431}, {3.35778, 17.0649, 0.199208}}) {
    check_against_reference(drug(1, every_kind_of_dose()), point, sample_times);
  }
}

BOOST_AUTO_TEST_CASE(steady_state_is_the_end_of_a_long_series) {
  const Values times{-30, -0.2, 0.5, 0.9, 2.7, 12.4, 13.3, 41, 90};
  for (const std::size_t compartments : {1, 2, 3}) {
    for (Dose dose : every_kind_of_dose()) {
      dose.lag = known(0.75);
      Dose series = dose;
      series.time -= 1000 * dose.interval;
      series.additional += 1000;
      dose.steady_state = true;
      const Outputs steady = compute(drug(compartments, {dose}), {typical}, times);
      const Outputs expected = compute(drug(compartments, {series}), {typical}, times);
      for (std::size_t j = 0; j < times.size(); ++j) {
        check_close(steady.mean[j][0], expected.mean[j][0], 1e-10 * expected.mean[j][0]);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sample_at_the_time_of_a_dose_follows_it) {
  const Dose boluses{.amount = known(400), .interval = 0.1, .additional = 1'000'000'000};
  const Outputs out = compute(drug(1, {boluses}), {typical}, {-1e-9, 0, 0.3 - 1e-9, 0.3});
  BOOST_TEST(out.mean[0][0] == 0);
  check_close(out.mean[1][0], 400.0 / 20, 1e-10);
  check_close(out.mean[3][0] - out.mean[2][0], 400.0 / 20, 1e-6);

  const Outputs absorbed = compute(drug(1, {oral}), {typical}, {0}, Want::first_derivatives);
  BOOST_TEST(absorbed.mean[0][0] == 0);
  check_close(absorbed.slopes[0][0], 400 * 1.3 / 20, 1e-12);
}

// The design tutorial of Bauer et al. (2021) prints these times and values to five digits.
BOOST_AUTO_TEST_CASE(warfarin_matches_the_predictions_of_nonmem) {
  const pk::Model model = drug(1, {{.amount = known(70), .into = Compartment::depot}});
  const Outputs out = compute(model, {{0.15, 8, 1}}, {1.5499, 3.6932, 186.80});
  check_close(out.mean[0][0], 6.7689, 1.4e-4);
  check_close(out.mean[1][0], 8.0986, 0.6e-4);
  check_close(out.mean[2][0], 0.26858, 3e-5);
}

// What the other lanes hold can differ between threads.
BOOST_AUTO_TEST_CASE(a_lane_does_not_depend_on_its_neighbours) {
  for (const std::size_t compartments : {1, 3}) {
    const pk::Model model = drug(compartments, {oral});
    const auto with = [&](const Values& neighbour) {
      return compute(model, {typical, neighbour}, sample_times, Want::first_derivatives);
    };
    const Outputs alone = with(typical);
    const Outputs mixed = with({0.26, 0.2, 1.3});  // ka = ke
    for (std::size_t j = 0; j < alone.mean.size(); ++j) {
      BOOST_TEST(alone.mean[j][0] == mixed.mean[j][0]);
    }
    for (std::size_t k = 0; k < alone.jacobian.size(); ++k) {
      BOOST_TEST(alone.jacobian[k][0] == mixed.jacobian[k][0]);
    }
  }
}

// A proposal with heavy tails goes there.
BOOST_AUTO_TEST_CASE(absurd_parameters_give_finite_numbers) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> exponent(-25, 25);
  for (const std::size_t compartments : {1, 2, 3}) {
    pk::Model model = drug(compartments, every_kind_of_dose());
    for (std::size_t p = 0; p + 1 < compartments; ++p) {
      model.peripherals[p] = {parameter(3 + 2 * p), parameter(4 + 2 * p)};
    }
    int failures = 0;
    for (int trial = 0; trial < 100; ++trial) {
      std::vector<Values> points(batch_size, Values(7));
      for (Values& point : points) {
        for (double& x : point) x = std::exp(exponent(random));
      }
      const Outputs out = compute(model, points, sample_times, Want::first_derivatives);
      failures += not_finite(out.mean) + not_finite(out.slopes) + not_finite(out.jacobian);
    }
    BOOST_TEST(failures == 0);
  }
}

// Absorption is fast here. Within a few percent of a disposition rate, rounding spoils the
// checker's differences of the Jacobian, so that ground is left to the long double reference.
BOOST_AUTO_TEST_CASE(the_derivative_checker_agrees) {
  const Prior prior(
      {{"CL", LogNormal{4.5, 0.3}}, {"V", LogNormal{20, 0.3}}, {"ka", LogNormal{3, 0.3}}});
  for (const std::size_t compartments : {1, 2, 3}) {
    const pk::Model model = drug(compartments, every_kind_of_dose());
    const Problem problem(prior, concentration(model, {3, sample_times.size()}),
                          MixedNoise{0.1, 0});
    const DerivativeCheck check = check_derivatives(problem, sample_times);
    BOOST_TEST(check.checked > 0U);
    for (const DerivativeCheck::Mismatch& mismatch : check.mismatches) {
      BOOST_ERROR(compartments << " compartments: " << mismatch.derivative << " is "
                               << mismatch.reported << ", not " << mismatch.finite_difference
                               << " at CL, V, ka = " << mismatch.parameters[0] << ", "
                               << mismatch.parameters[1] << ", " << mismatch.parameters[2]);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
