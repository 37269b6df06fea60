#include "conformance/router/host/command.h"

int main(int argc, char **argv)
{
    (void)argc;
    return rspfref_main(argv);
}
