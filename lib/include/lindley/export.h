// The library hides every symbol that does not carry this mark. Classes need it if the library
// defines some of their members, or if their vtables or type information cross its boundary.
#pragma once

#define LINDLEY_API __attribute__((visibility("default")))
