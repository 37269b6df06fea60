#include "analyzer/protocols/rspf/tests/scripts.h"

Air *line_after(unsigned first, unsigned last)
{
    Air *air = air_with("A nos; B nos");
    for (unsigned n = first; n <= last; n++) {
        air_play(air,
                 "%sA hello; B hello; A: A#%u 32/5:B | B#%u 31/5:A,C;"
                 "B: B#%u 32/5:A,C | A#%u 31/5:B | C#%u 31/5:B,D | D#%u 30/5:C",
                 n > first ? "+52;" : "", n, n - 1, n, n, n, n - 1);
    }
    return air;
}
