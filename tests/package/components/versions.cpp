// lindley::mpi must bring both MPI and the library.
#include <iostream>

#include <lindley/version.hpp>
#include <mpi.h>

int main() {
  int major = 0;
  int minor = 0;
  MPI_Get_version(&major, &minor);
  std::cout << "MPI " << major << '.' << minor << ", Lindley " << lindley::version() << '\n';
}
