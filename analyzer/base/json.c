#include "analyzer/base/json.h"

json_t *json_of_address(uint32_t address)
{
    return json_string_nocheck(address_text(address).text);
}

json_t *json_of_known_address(uint32_t address)
{
    return address != 0 ? json_of_address(address) : json_null();
}

json_t *json_of_addresses(const GArray *addresses, guint first, guint count)
{
    json_t *list = json_array();
    for (guint i = first; i < first + count; i++) {
        json_push(list, json_of_address(g_array_index(addresses, uint32_t, i)));
    }
    return list;
}

json_t *json_of_prefix(Prefix prefix)
{
    return json_string_nocheck(prefix_text(prefix).text);
}

json_t *json_of_callsign(Callsign callsign)
{
    return callsign_is_set(callsign) ? json_string(callsign_text(callsign).text) : json_null();
}

json_t *json_of_time(Time time)
{
    TimeText whole = utc_text(time);
    whole.text[strlen("1970-01-01")] = 'T';
    return json_sprintf("%s.%06dZ", whole.text, (int)(time % SECOND / 1000));
}

json_t *json_of_share(double share)
{
    return json_real((double)(int)(share * 10000 + 0.5) / 10000);
}

json_t *json_of_period(Time period)
{
    const Time milliseconds = (period + MILLISECOND / 2) / MILLISECOND;
    return period > 0 ? json_real((double)milliseconds / 1000) : json_null();
}

json_t *json_of_cost(uint32_t cost)
{
    return cost != 0 ? json_integer(cost) : json_null();
}

json_t *json_of_hex(Bytes bytes)
{
    g_autoptr(GString) hex = g_string_new(NULL);
    for (size_t i = 0; i < bytes.length; i++) {
        g_string_append_printf(hex, "%02x", bytes.data[i]);
    }
    return json_string(hex->str);
}

json_t *json_of_text(Bytes bytes)
{
    g_autofree char *valid =
        g_utf8_make_valid(bytes.length > 0 ? (const char *)bytes.data : "", (gssize)bytes.length);
    return json_string(valid);
}

void json_put(json_t *object, const char *key, json_t *value)
{
    (void)json_object_set_new_nocheck(object, key, value);
}

void json_push(json_t *array, json_t *value)
{
    (void)json_array_append_new(array, value);
}

void json_put_number(json_t *object, const char *key, uint64_t number)
{
    json_put(object, key, json_integer((json_int_t)number));
}

static void print_value(const Output *output, json_t *value)
{
    (void)json_dumpf(value, output->stream,
                     JSON_ENCODE_ANY | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(10));
    json_decref(value);
}

void json_print_line(const Output *output, json_t *value)
{
    print_value(output, value);
    (void)fputc('\n', output->stream);
}

JsonDocument json_document_start(const Output *output)
{
    (void)fprintf(output->stream, "{\"schema\": %d", JSON_SCHEMA);
    return (JsonDocument){.output = output};
}

static void end_list(JsonDocument *document)
{
    if (document->in_list) {
        (void)fputs(document->list_is_empty ? "]" : "\n ]", document->output->stream);
    }
    document->in_list = false;
}

void json_document_put(JsonDocument *document, const char *key, json_t *value)
{
    end_list(document);
    (void)fprintf(document->output->stream, ",\n \"%s\": ", key);
    print_value(document->output, value);
}

void json_document_start_list(JsonDocument *document, const char *key)
{
    end_list(document);
    (void)fprintf(document->output->stream, ",\n \"%s\": [", key);
    document->in_list = document->list_is_empty = true;
}

void json_document_push(JsonDocument *document, json_t *value)
{
    (void)fputs(document->list_is_empty ? "\n  " : ",\n  ", document->output->stream);
    document->list_is_empty = false;
    print_value(document->output, value);
}

void json_document_end(JsonDocument *document)
{
    end_list(document);
    (void)fputs("}\n", document->output->stream);
}
