/* Decodes a testbench's results.txt through the driver: decode CODES RESULTS. With --records, it reads only
 * tdata, as a host behind a DMA engine would. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rulefab.h"

static void print_match(void *context, uint64_t end, const struct rulefab_pattern *pattern)
{
    size_t rule;

    (void)context;
    printf("%" PRIu64 " %s ", end, pattern->exact ? "exact" : "unsure");
    switch (pattern->kind) {
    case RULEFAB_LITERAL:
        printf("\"%.*s\"%s", (int)pattern->length, (const char *)pattern->bytes, pattern->nocase ? " nocase" : "");
        break;
    case RULEFAB_REGEX:
        printf("%s", pattern->regex);
        break;
    case RULEFAB_RULE:
        printf("%s", pattern->action);
        break;
    case RULEFAB_CANDIDATE:
        printf("candidate");
        break;
    }
    for (rule = 0; rule < pattern->rule_count; rule++)
        printf(" [%llu %s]", pattern->rules[rule].sid, pattern->rules[rule].name);
    printf("\n");
}

int main(int count, char **arguments)
{
    static char text[1 << 16], hex[4096];
    struct rulefab_codes *codes;
    unsigned tag, last, user;
    FILE *file;

    if (count != 3 || (file = fopen(arguments[1], "r")) == NULL || fread(text, 1, sizeof text - 1, file) == 0)
        return 2;
    fclose(file);
    if (rulefab_codes_load(text, &codes) != RULEFAB_OK || (file = fopen(arguments[2], "r")) == NULL)
        return 2;

    while (fscanf(file, "%x %x %x %4095s %*x", &tag, &last, &user, hex) == 4) {
        unsigned char tdata[RULEFAB_RESULT_BYTES];
        enum rulefab_status status;
        size_t byte;

        for (byte = 0; byte < sizeof tdata; byte++)
            sscanf(hex + 2 * (sizeof tdata - 1 - byte), "%2hhx", &tdata[byte]);

#ifdef RULEFAB_RECORD_BYTES
        const struct rulefab_record record = rulefab_read_record(tdata);
        status = rulefab_decode_record(codes, &record, print_match, NULL);
        tag = record.tag;
        last = (unsigned)record.last;
#else
        status = rulefab_decode(codes, tdata, user, print_match, NULL);
#endif
        if (status != RULEFAB_OK && status != RULEFAB_UNPARSED)
            return 1;
#ifdef RULEFAB_FLOW_BITS
#ifdef RULEFAB_RECORD_BYTES
        const struct rulefab_flow flow = record.flow;
#else
        const struct rulefab_flow flow = rulefab_read_flow(user);
#endif
        if (last && flow.followed)
            printf("flow %" PRIu32 "%s%s\n", flow.number, flow.opens ? ", new" : "", flow.to_client ? ", back" : "");
        if (last && flow.reason == RULEFAB_REASON_HEADER)
            printf("flow flagged: header\n");
#endif
        if (last)
            printf("end of %u%s\n", tag, status == RULEFAB_UNPARSED ? ", unparsed" : "");
    }

    fclose(file);
    rulefab_codes_free(codes);
    return 0;
}
