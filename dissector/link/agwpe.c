#include "dissector/link/agwpe.h"

enum {
    CALLSIGN_FIELDS_SIZE = 20
};

/* The stream has no markers, and a sender may leave anything in a header's reserved octets. So
 * those must be zero only while a header is being searched for, and then not in a raw frame's. */
static bool parse_header(const AgwpeDeframer *deframer, AgwpeMessage *message)
{
    Reader reader = reader_on((Bytes){deframer->message, AGWPE_HEADER_SIZE});
    const uint32_t port = read_le32(&reader);
    const uint16_t kind = read_le16(&reader);
    read_skip(&reader, 2 + CALLSIGN_FIELDS_SIZE);
    const uint32_t length = read_le32(&reader);
    message->port = (uint8_t)port;
    message->kind = (uint8_t)kind;
    message->data = (Bytes){deframer->message + AGWPE_HEADER_SIZE, length};
    const bool letter = (message->kind >= 'A' && message->kind <= 'Z') ||
                        (message->kind >= 'a' && message->kind <= 'z');
    const bool convincing = (port <= UINT8_MAX && kind <= UINT8_MAX) ||
                            (message->kind == AGWPE_RAW_FRAME && length > 0);
    return letter && length <= AGWPE_MAXIMUM_DATA && (convincing || !deframer->searching);
}

static bool fill_to(AgwpeDeframer *deframer, Bytes *input, size_t wanted)
{
    if (deframer->length < wanted && input->length > 0) {
        const Bytes taken = bytes_first(*input, wanted - deframer->length);
        memcpy(deframer->message + deframer->length, taken.data, taken.length);
        deframer->length += taken.length;
        *input = bytes_after(*input, taken.length);
    }
    return deframer->length >= wanted;
}

bool agwpe_deframe(AgwpeDeframer *deframer, Bytes *input, AgwpeMessage *message)
{
    while (fill_to(deframer, input, AGWPE_HEADER_SIZE)) {
        if (parse_header(deframer, message)) {
            if (!fill_to(deframer, input, AGWPE_HEADER_SIZE + message->data.length)) {
                return false;
            }
            deframer->length = 0;
            deframer->searching = false;
            return true;
        }
        memmove(deframer->message, deframer->message + 1, --deframer->length);
        deframer->skipped++;
        deframer->searching = true;
    }
    return false;
}

Bytes agwpe_raw_frame(const AgwpeMessage *message)
{
    /* The octet before the frame repeats the port, but Dire Wolf always leaves it 0. */
    return bytes_after(message->data, message->kind == AGWPE_RAW_FRAME ? 1 : SIZE_MAX);
}

void agwpe_write(Writer *writer, const AgwpeMessage *message)
{
    static const uint8_t no_callsigns[CALLSIGN_FIELDS_SIZE];
    write_le32(writer, message->port);
    write_le32(writer, message->kind);
    write_bytes(writer, (Bytes){no_callsigns, sizeof no_callsigns});
    write_le32(writer, (uint32_t)message->data.length);
    write_le32(writer, 0);
    write_bytes(writer, message->data);
}
