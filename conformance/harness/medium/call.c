#include "conformance/harness/medium/call.h"

enum {
    WINDOW = 4,
    TRY_LIMIT = 10
};

static void free_datagram(void *datagram)
{
    g_bytes_unref(datagram);
}

static void enter(Call *call, CallState state)
{
    call->state = state;
    call->expected = call->acknowledged = call->in_flight = call->tries = 0;
    call->retry_at = 0;
    if (state == CALL_DOWN) {
        g_queue_clear_full(&call->datagrams, free_datagram);
    }
}

void call_clear(Call *call)
{
    enter(call, CALL_DOWN);
}

static void send_control(const Call *call, Ax25Type type, Ax25Role role, bool poll_final)
{
    call->output(call->context, (Ax25Frame){.type = type,
                                            .role = role,
                                            .poll_final = poll_final,
                                            .receive_number = call->expected});
}

static void fill_window(Call *call, Time now)
{
    while (call->state == CALL_UP && call->in_flight < MIN((guint)WINDOW, call->datagrams.length)) {
        Ax25Frame frame = {.type = AX25_I,
                           .role = AX25_COMMAND,
                           .send_number = (uint8_t)((call->acknowledged + call->in_flight) % 8),
                           .receive_number = call->expected,
                           .pid = AX25_PID_IP};
        frame.info.data = g_bytes_get_data(g_queue_peek_nth(&call->datagrams, call->in_flight),
                                           &frame.info.length);
        call->output(call->context, frame);
        call->in_flight++;
        call->retry_at = now + call->retry_interval;
    }
}

void call_dial(Call *call, Time now)
{
    enter(call, CALL_DIALLING);
    send_control(call, AX25_SABM, AX25_COMMAND, true);
    call->retry_at = now + call->retry_interval;
}

void call_hang_up(Call *call)
{
    enter(call, CALL_DOWN);
    send_control(call, AX25_DISC, AX25_COMMAND, true);
}

void call_send(Call *call, Bytes datagram, Time now)
{
    g_queue_push_tail(&call->datagrams, g_bytes_new(datagram.data, datagram.length));
    fill_window(call, now);
}

static void take_acknowledgement(Call *call, uint8_t number)
{
    const uint8_t count = (uint8_t)((number + 8 - call->acknowledged) % 8);
    if (count == 0 || count > call->in_flight) {
        return;
    }
    for (uint8_t i = 0; i < count; i++) {
        g_bytes_unref(g_queue_pop_head(&call->datagrams));
    }
    call->acknowledged = number;
    call->in_flight -= count;
    call->tries = 0;
    call->retry_at = call->in_flight > 0 ? call->retry_at : 0;
}

static void receive_numbered(Call *call, const Ax25Frame *frame)
{
    take_acknowledgement(call, frame->receive_number);
    if (frame->type == AX25_I) {
        const bool in_order = frame->send_number == call->expected;
        call->expected = (uint8_t)((call->expected + in_order) % 8);
        send_control(call, in_order ? AX25_RR : AX25_REJ, AX25_RESPONSE, frame->poll_final);
    } else if (frame->poll_final && frame->role != AX25_RESPONSE) {
        send_control(call, AX25_RR, AX25_RESPONSE, true);
    }
    if (frame->type == AX25_REJ) {
        call->in_flight = 0;
    }
}

void call_receive(Call *call, const Ax25Frame *frame, Time now)
{
    if (call->policy == CALLS_IGNORED || frame->type == AX25_UI) {
        return;
    }
    if (frame->type == AX25_SABM && call->policy == CALLS_ACCEPTED) {
        enter(call, CALL_UP);
        send_control(call, AX25_UA, AX25_RESPONSE, frame->poll_final);
    } else if (frame->type == AX25_UA && call->state == CALL_DIALLING) {
        enter(call, CALL_UP);
    } else if (frame->type == AX25_DISC && call->state == CALL_UP) {
        enter(call, CALL_DOWN);
        send_control(call, AX25_UA, AX25_RESPONSE, frame->poll_final);
    } else if (frame->type == AX25_DM || frame->type == AX25_FRMR) {
        enter(call, CALL_DOWN);
    } else if (ax25_is_numbered(frame) && call->state == CALL_UP) {
        receive_numbered(call, frame);
    } else if (frame->role != AX25_RESPONSE && call->state != CALL_DIALLING) {
        /* To a SABME this is how a station says that it knows only modulo 8. */
        send_control(call, AX25_DM, AX25_RESPONSE, frame->poll_final);
    }
    fill_window(call, now);
}

void call_advance(Call *call, Time now)
{
    if (call->retry_at == 0 || now < call->retry_at) {
        return;
    }
    if (++call->tries >= TRY_LIMIT || call->policy == CALLS_IGNORED) {
        enter(call, CALL_DOWN);
    } else if (call->state == CALL_DIALLING) {
        send_control(call, AX25_SABM, AX25_COMMAND, true);
        call->retry_at = now + call->retry_interval;
    } else {
        call->in_flight = 0;
        fill_window(call, now);
    }
}
