/* A station's end of an AX.25 connection. */
#include "conformance/harness/medium/ax25_session.h"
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

static Ax25Session new_session(CallPolicy policy)
{
    transcript[0] = '\0';
    return (Ax25Session){.output = note_frame, .policy = policy, .retry_interval = SECOND};
}

static void hear(Ax25Session *session, Ax25Type type, uint8_t send_number, uint8_t receive_number,
                 bool poll)
{
    const bool answers = type == AX25_UA || type == AX25_DM || type == AX25_REJ;
    session_receive(session,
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
        Ax25Session session = new_session(policy);
        hear(&session, AX25_SABM, 0, 0, true);
        CHECK_SENT(answers[policy]);
        CHECK_NUMBER(session.state == SESSION_UP, policy == CALLS_ACCEPTED);
    }
    Ax25Session session = new_session(CALLS_ACCEPTED);
    hear(&session, AX25_SABME, 0, 0, true);
    hear(&session, AX25_I, 0, 0, false);
    hear(&session, AX25_DM, 0, 0, false);
    CHECK_SENT("DM! DM ");
}

TEST(frames_are_acknowledged_in_order_round_the_modulus)
{
    Ax25Session session = new_session(CALLS_ACCEPTED);
    hear(&session, AX25_SABM, 0, 0, true);
    for (uint8_t i = 0; i < 9; i++) {
        hear(&session, AX25_I, i % 8, 0, false);
    }
    CHECK_SENT("UA! RR1 RR2 RR3 RR4 RR5 RR6 RR7 RR0 RR1 ");
    hear(&session, AX25_I, 2, 0, false);
    hear(&session, AX25_RR, 0, 0, true);
    hear(&session, AX25_DISC, 0, 0, true);
    CHECK_SENT("REJ1 RR1! UA! ");
    CHECK_NUMBER(session.state, SESSION_DOWN);
}

TEST(datagrams_wait_for_the_link_and_its_window_and_are_sent_again)
{
    Ax25Session session = new_session(CALLS_ACCEPTED);
    session_connect(&session, 0);
    for (const char *letter = "abcdef"; *letter; letter++) {
        session_send(&session, (Bytes){(const uint8_t *)letter, 1}, 0);
    }
    session_advance(&session, SECOND);
    CHECK_SENT("SABM! SABM! ");
    hear(&session, AX25_UA, 0, 0, true);
    CHECK_SENT("I0:a I1:b I2:c I3:d ");
    hear(&session, AX25_RR, 0, 7, false); /* acknowledges what was never sent */
    hear(&session, AX25_RR, 0, 1, false);
    CHECK_SENT("I4:e ");
    hear(&session, AX25_REJ, 0, 4, false);
    CHECK_SENT("I4:e I5:f ");
    session_advance(&session, SECOND - 1);
    CHECK_SENT("");
    session_advance(&session, SECOND);
    CHECK_SENT("I4:e I5:f ");
    for (Time now = 2 * SECOND; now < 20 * SECOND; now += SECOND) {
        session_advance(&session, now);
    }
    CHECK_NUMBER(session.state, SESSION_DOWN);
    CHECK_NUMBER(session.datagrams.length, 0);
}
