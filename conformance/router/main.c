#include "conformance/router/host/command.h"

int main(int argc, char **argv)
{
    return rspfref_main(argc, argv);
}
