/* A station's end of an AX.25 connection. */
#include "conformance/harness/medium/call.h"
#include "dissector/tests/test.h"

static char transcript[256];

static void note_frame(void *context, Ax25Frame frame)
{
    (void)context;
    const size_t length = strlen(transcript);
    g_autoptr(GString) word = g_string_new(ax25_type_name(frame.type));
    if (frame.type == AX25_I) {
        g_string_append_printf(word, "%u:%c", frame.send_number, frame.info.data[0]);
    } else if (ax25_is_numbered(&frame)) {
        g_string_append_printf(word, "%u", frame.receive_number);
    }
    g_snprintf(transcript + length, sizeof transcript - length, "%s%s ", word->str,
               frame.poll_final ? "!" : "");
}

#define CHECK_SENT(expected) (CHECK_TEXT(transcript, expected), transcript[0] = '\0')

static Call new_call(CallPolicy policy)
{
    transcript[0] = '\0';
    return (Call){.output = note_frame, .policy = policy, .retry_interval = SECOND};
}

static void hear(Call *call, Ax25Type type, uint8_t send_number, uint8_t receive_number, bool poll)
{
    const bool answers = type == AX25_UA || type == AX25_DM || type == AX25_REJ;
    call_receive(call,
                 &(Ax25Frame){.type = type,
                              .role = answers ? AX25_RESPONSE : AX25_COMMAND,
                              .send_number = send_number,
                              .receive_number = receive_number,
                              .poll_final = poll},
                 0);
}

TEST(a_call_is_accepted_refused_or_ignored)
{
    static const char *const answers[] = {"UA! ", "DM! ", ""};
    for (CallPolicy policy = CALLS_ACCEPTED; policy <= CALLS_IGNORED; policy++) {
        Call call = new_call(policy);
        hear(&call, AX25_SABM, 0, 0, true);
        CHECK_SENT(answers[policy]);
        CHECK_NUMBER(call.state == CALL_UP, policy == CALLS_ACCEPTED);
    }
    Call call = new_call(CALLS_ACCEPTED);
    hear(&call, AX25_SABME, 0, 0, true);
    hear(&call, AX25_I, 0, 0, false);
    hear(&call, AX25_DM, 0, 0, false);
    CHECK_SENT("DM! DM ");
}

TEST(frames_are_acknowledged_in_order_round_the_modulus)
{
    Call call = new_call(CALLS_ACCEPTED);
    hear(&call, AX25_SABM, 0, 0, true);
    for (uint8_t i = 0; i < 9; i++) {
        hear(&call, AX25_I, i % 8, 0, false);
    }
    CHECK_SENT("UA! RR1 RR2 RR3 RR4 RR5 RR6 RR7 RR0 RR1 ");
    hear(&call, AX25_I, 2, 0, false);
    hear(&call, AX25_RR, 0, 0, true);
    hear(&call, AX25_DISC, 0, 0, true);
    CHECK_SENT("REJ1 RR1! UA! ");
    CHECK_NUMBER(call.state, CALL_DOWN);
}

TEST(datagrams_wait_for_the_link_and_its_window_and_are_sent_again)
{
    Call call = new_call(CALLS_ACCEPTED);
    call_dial(&call, 0);
    for (const char *letter = "abcdef"; *letter; letter++) {
        call_send(&call, (Bytes){(const uint8_t *)letter, 1}, 0);
    }
    call_advance(&call, SECOND);
    CHECK_SENT("SABM! SABM! ");
    hear(&call, AX25_UA, 0, 0, true);
    CHECK_SENT("I0:a I1:b I2:c I3:d ");
    hear(&call, AX25_RR, 0, 7, false); /* acknowledges what was never sent */
    hear(&call, AX25_RR, 0, 1, false);
    CHECK_SENT("I4:e ");
    hear(&call, AX25_REJ, 0, 4, false);
    CHECK_SENT("I4:e I5:f ");
    call_advance(&call, SECOND - 1);
    CHECK_SENT("");
    call_advance(&call, SECOND);
    CHECK_SENT("I4:e I5:f ");
    for (Time now = 2 * SECOND; now < 20 * SECOND; now += SECOND) {
        call_advance(&call, now);
    }
    CHECK_NUMBER(call.state, CALL_DOWN);
    CHECK_NUMBER(call.datagrams.length, 0);
}
