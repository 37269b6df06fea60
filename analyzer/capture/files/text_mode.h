/* Binary files that were handled as text on their way to us. */
#pragma once

#include "analyzer/capture/files/input.h"

/* True if there is an LF, and a CR before every one. */
bool has_only_crlf(Bytes bytes);

/* Both take away the CR before each LF. */
GByteArray *copy_without_cr(Bytes bytes);
Input *input_without_cr(Input *below);

/* True for binary data that was read as characters and saved in another encoding, or for a capture
 * whose header shows that its line ends were changed. Neither can be undone. */
bool is_recoded_binary(Bytes head);
