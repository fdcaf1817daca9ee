#include "builtin/families.h"

void families_install(Runtime *runtime)
{
#define X(name) runtime_add_family(runtime, &name##_family);
    MOO_FAMILIES(X)
#undef X
}
