/* Classic pcap, through libpcap. */
#include "analyzer/capture/files/file.h"

#include <pcap/pcap.h>
#include <stdio.h>
#include <stdio_ext.h>

typedef struct {
    pcap_t *pcap;
    Interface interface;
} PcapFile;

bool pcap_file_recognise(Input *input)
{
    static const uint32_t magics[] = {0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34};
    Reader reader = reader_on(input_peek(input, 4));
    const uint32_t magic = read_be32(&reader);
    for (size_t i = 0; i < COUNT_OF(magics); i++) {
        if (magic == magics[i] || GUINT32_SWAP_LE_BE(magic) == magics[i]) {
            return true;
        }
    }
    return false;
}

static ssize_t read_for_libpcap(void *cookie, char *to, size_t count)
{
    Input *input = cookie;
    return (ssize_t)input_read(input, to, MIN(count, input_peek(input, 1).length));
}

static bool next_frame(CaptureFile *file, Frame *frame)
{
    PcapFile *state = file->format;
    struct pcap_pkthdr *header;
    const u_char *data;
    const int status = pcap_next_ex(state->pcap, &header, &data);
    if (status == PCAP_ERROR) {
        file->damage = feof(pcap_file(state->pcap))
                           ? g_strdup("the file is cut off in the middle of a frame")
                           : g_strdup_printf("the file is damaged (%s)", pcap_geterr(state->pcap));
    }
    if (status != 1) {
        return false;
    }
    /* The file's seconds are unsigned; libpcap hands them over as signed. */
    *frame = (Frame){
        .time = time_of((uint32_t)header->ts.tv_sec, (uint32_t)header->ts.tv_usec),
        .timed = true,
        .interface = &state->interface,
        .bytes = {data, header->caplen},
        .original_length = header->len,
    };
    return true;
}

static void free_format(void *format)
{
    PcapFile *state = format;
    pcap_close(state->pcap);
    g_free(state);
}

uint32_t link_type_of_pcap(int datalink)
{
    return datalink == DLT_RAW ? (uint32_t)LINK_RAW_IP : (uint32_t)datalink;
}

bool pcap_file_start(CaptureFile *file, GError **error)
{
    char message[PCAP_ERRBUF_SIZE] = "out of memory";
    FILE *stream = fopencookie(file->input, "r", (cookie_io_functions_t){.read = read_for_libpcap});
    if (!stream) {
        return FAIL_WITH(error, "%s", message);
    }
    (void)__fsetlocking(stream, FSETLOCKING_BYCALLER);
    pcap_t *pcap =
        pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, message);
    if (!pcap) {
        SET_ERROR(error, "%s",
                  feof(stream) ? "the file is cut off inside its pcap header" : message);
        (void)fclose(stream);
        return false;
    }
    PcapFile *state = g_new0(PcapFile, 1);
    state->pcap = pcap;
    state->interface.link_type = link_type_of_pcap(pcap_datalink(pcap));
    file->format = state;
    file->next = next_frame;
    file->free_format = free_format;
    if (!link_type_name(state->interface.link_type)) {
        set_link_type_error(error, state->interface.link_type);
        return false;
    }
    return true;
}
