/* rspfsim: writes a generated capture, for the benchmark. */
#include <pcap/pcap.h>

#include "analyzer/base/program.h"
#include "conformance/simulator/radio.h"
#include "conformance/simulator/scenario.h"

#define DISTURBANCE_INTERVAL (4 * 3600 * SECOND)

typedef struct {
    pcap_dumper_t *file;
    uint32_t frame_limit;
} PcapOutput;

static void record(void *context, const Frame *frame)
{
    const PcapOutput *output = context;
    const struct pcap_pkthdr header = {
        {(time_t)(frame->time / SECOND), (suseconds_t)(frame->time % SECOND / 1000)},
        frame->original_length,
        frame->original_length};
    if (frame->number <= output->frame_limit) {
        pcap_dump((u_char *)output->file, &header, frame->bytes.data);
    }
}

static void simulate(SimulationOptions options, uint32_t frames, Time duration)
{
    g_autoptr(Simulation) simulation = simulation_new(options);
    scenario_connect(simulation);
    const Time start = simulation->now;
    for (Time next = start + DISTURBANCE_INTERVAL;
         simulation->frames_heard < frames && simulation->now - start < duration;) {
        simulation_run(simulation, SECOND);
        if (simulation->now >= next) {
            scenario_disturb(simulation);
            next += DISTURBANCE_INTERVAL;
        }
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    g_set_prgname("rspfsim");
    int seed = 1;
    int routers = 0;
    int frames = G_MAXINT;
    int minutes = 24 * 60 * 365;
    gboolean local = false;
    const GOptionEntry entries[] = {{"seed", 0, 0, G_OPTION_ARG_INT, &seed, NULL, NULL},
                                    {"routers", 0, 0, G_OPTION_ARG_INT, &routers, NULL, NULL},
                                    {"frames", 0, 0, G_OPTION_ARG_INT, &frames, NULL, NULL},
                                    {"minutes", 0, 0, G_OPTION_ARG_INT, &minutes, NULL, NULL},
                                    {"local", 0, 0, G_OPTION_ARG_NONE, &local, NULL, NULL},
                                    {0}};
    if (!program_parse(entries, argv, NULL) || routers < 1 || routers > RADIO_STATIONS ||
        frames < 1 || minutes < 1 || minutes > 24 * 60 * 365) {
        return (int)TROUBLE(
            "usage: rspfsim --routers N [--frames N] [--minutes N] [--seed N] [--local] > "
            "FILE.pcap");
    }
    pcap_t *handle = pcap_open_dead(DLT_AX25_KISS, RADIO_MAXIMUM_FRAME);
    PcapOutput output = {pcap_dump_fopen(handle, stdout), (uint32_t)frames};
    if (!output.file) {
        complain("%s", pcap_geterr(handle));
    } else {
        simulate((SimulationOptions){.seed = (uint32_t)seed,
                                     .routers = (guint)routers,
                                     .version = 22,
                                     .mtu = 256,
                                     .monitor_is_local = local,
                                     .on_frame = record,
                                     .context = &output},
                 output.frame_limit, (Time)minutes * 60 * SECOND);
    }
    pcap_close(handle);
    return (int)program_finish(output.file ? EXIT_DONE : EXIT_TROUBLE);
}
