# Runs lindley-paper as a user would, on its smallest budget.

function(run expected_status)
  execute_process(COMMAND ${PROGRAM} ${ARGN}
    RESULT_VARIABLE status OUTPUT_VARIABLE out ERROR_VARIABLE err)
  if(NOT status EQUAL expected_status)
    message(FATAL_ERROR "${ARGN}: the status is ${status}, not ${expected_status}\n${err}")
  endif()
  set(out "${out}" PARENT_SCOPE)
  set(err "${err}" PARENT_SCOPE)
endfunction()

function(expect text pattern)
  if(NOT text MATCHES "${pattern}")
    message(FATAL_ERROR "nothing matches '${pattern}' in:\n${text}")
  endif()
endfunction()

file(REMOVE_RECURSE ${FOLDER})
run(0 --smoke --out ${FOLDER})
expect("${err}" "runs of MLMC")
expect("${out}" "nested M = 1: final design[^\n]*agrees")
# Twenty iterations are nowhere near the optimum, and the table must say so.
expect("${out}" "MLMC: final EIG +\\| 4\\.544 [^\n]*DIFFERS")

file(READ ${FOLDER}/comparison.md saved)
if(NOT saved STREQUAL out)
  message(FATAL_ERROR "comparison.md is not what was printed:\n${saved}")
endif()
foreach(number RANGE 1 6)
  file(READ ${FOLDER}/figure${number}.svg svg)
  expect("${svg}" "^<svg .*#0072b2.*</svg>\n$")
  file(READ ${FOLDER}/figure${number}.csv csv)
  expect("${csv}" "^[a-z_,]+\r?\n[^\n]*,[0-9]")
endforeach()

run(2 --smoke --full)
run(2 --smoke --threads 0)
run(2 --smoke --seed -1)
run(1 --smoke --out ${FOLDER}/comparison.md/below)
expect("${err}" "^lindley-paper: .*comparison.md/below")
