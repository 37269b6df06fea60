#include "conformance/harness/medium/ax25_session.h"

enum {
    WINDOW = 4,
    TRY_LIMIT = 10
};

static void enter(Ax25Session *session, SessionState state)
{
    session->state = state;
    session->expected = session->acknowledged = session->in_flight = session->tries = 0;
    session->retry_at = 0;
    if (state == SESSION_DOWN) {
        g_queue_clear_full(&session->datagrams, (GDestroyNotify)g_bytes_unref);
    }
}

void session_clear(Ax25Session *session)
{
    enter(session, SESSION_DOWN);
}

static void send_control(const Ax25Session *session, Ax25Type type, Ax25Role role, bool poll_final)
{
    session->output(session->context, (Ax25Frame){.type = type,
                                                  .role = role,
                                                  .poll_final = poll_final,
                                                  .receive_number = session->expected});
}

static void fill_window(Ax25Session *session, Time now)
{
    while (session->state == SESSION_UP &&
           session->in_flight < MIN((guint)WINDOW, session->datagrams.length)) {
        Ax25Frame frame = {.type = AX25_I,
                           .role = AX25_COMMAND,
                           .send_number =
                               (uint8_t)((session->acknowledged + session->in_flight) % 8),
                           .receive_number = session->expected,
                           .pid = AX25_PID_IP};
        frame.info.data = g_bytes_get_data(
            g_queue_peek_nth(&session->datagrams, session->in_flight), &frame.info.length);
        session->output(session->context, frame);
        session->in_flight++;
        session->retry_at = now + session->retry_interval;
    }
}

void session_connect(Ax25Session *session, Time now)
{
    enter(session, SESSION_CONNECTING);
    send_control(session, AX25_SABM, AX25_COMMAND, true);
    session->retry_at = now + session->retry_interval;
}

void session_disconnect(Ax25Session *session)
{
    enter(session, SESSION_DOWN);
    send_control(session, AX25_DISC, AX25_COMMAND, true);
}

void session_send(Ax25Session *session, Bytes datagram, Time now)
{
    g_queue_push_tail(&session->datagrams, g_bytes_new(datagram.data, datagram.length));
    fill_window(session, now);
}

static void take_acknowledgement(Ax25Session *session, uint8_t number)
{
    const uint8_t count = (uint8_t)((number + 8 - session->acknowledged) % 8);
    if (count == 0 || count > session->in_flight) {
        return;
    }
    for (uint8_t i = 0; i < count; i++) {
        g_bytes_unref(g_queue_pop_head(&session->datagrams));
    }
    session->acknowledged = number;
    session->in_flight -= count;
    session->tries = 0;
    session->retry_at = session->in_flight > 0 ? session->retry_at : 0;
}

static void receive_numbered(Ax25Session *session, const Ax25Frame *frame)
{
    take_acknowledgement(session, frame->receive_number);
    if (frame->type == AX25_I) {
        const bool in_order = frame->send_number == session->expected;
        session->expected = (uint8_t)((session->expected + in_order) % 8);
        send_control(session, in_order ? AX25_RR : AX25_REJ, AX25_RESPONSE, frame->poll_final);
    } else if (frame->poll_final && frame->role != AX25_RESPONSE) {
        send_control(session, AX25_RR, AX25_RESPONSE, true);
    }
    if (frame->type == AX25_REJ) {
        session->in_flight = 0;
    }
}

void session_receive(Ax25Session *session, const Ax25Frame *frame, Time now)
{
    if (session->policy == CALLS_IGNORED || frame->type == AX25_UI) {
        return;
    }
    if (frame->type == AX25_SABM && session->policy == CALLS_ACCEPTED) {
        enter(session, SESSION_UP);
        send_control(session, AX25_UA, AX25_RESPONSE, frame->poll_final);
    } else if (frame->type == AX25_UA && session->state == SESSION_CONNECTING) {
        enter(session, SESSION_UP);
    } else if (frame->type == AX25_DISC && session->state == SESSION_UP) {
        enter(session, SESSION_DOWN);
        send_control(session, AX25_UA, AX25_RESPONSE, frame->poll_final);
    } else if (frame->type == AX25_DM || frame->type == AX25_FRMR) {
        enter(session, SESSION_DOWN);
    } else if (ax25_is_numbered(frame) && session->state == SESSION_UP) {
        receive_numbered(session, frame);
    } else if (frame->role != AX25_RESPONSE && session->state != SESSION_CONNECTING) {
        /* This includes SABME, so that the caller falls back to modulo 8. */
        send_control(session, AX25_DM, AX25_RESPONSE, frame->poll_final);
    }
    fill_window(session, now);
}

void session_advance(Ax25Session *session, Time now)
{
    if (session->retry_at == 0 || now < session->retry_at) {
        return;
    }
    if (++session->tries >= TRY_LIMIT || session->policy == CALLS_IGNORED) {
        enter(session, SESSION_DOWN);
    } else if (session->state == SESSION_CONNECTING) {
        send_control(session, AX25_SABM, AX25_COMMAND, true);
        session->retry_at = now + session->retry_interval;
    } else {
        session->in_flight = 0;
        fill_window(session, now);
    }
}
