#include "frontend/report/report.h"

void report_record_line(const struct sio_record *record, char line[LAB_LINE_SIZE])
{
    char device[8], request[SIO_TEXT_SIZE];
    sio_device_name(record->request.device, device);
    sio_request_describe(&record->request, request);
    if (record->garbled) {
        const struct uart_frame *frame = &record->frames[SIO_STEP_COMMAND];
        int length = snprintf(request, sizeof request, "garbled ");
        for (int i = 0; i < frame->count && i < SIO_COMMAND_FRAME_BYTES; i++)
            length += snprintf(request + length, sizeof request - (size_t)length, "%02X", frame->values[i]);
    }
    snprintf(line, LAB_LINE_SIZE, "%11.6f  %-4s %-20.40s %s", (double)sio_us(record->start_ns) / 1e6, device,
             request, record->unfinished ? "unfinished" : sio_result_name(record->result));
}

void report_meaning(const struct sio_record *record, char text[SIO_TEXT_SIZE])
{
    const struct uart_frame *data = sio_record_data(record);
    text[0] = '\0';
    if (data)
        sio_data_describe(&record->request, data->values, (size_t)data->count - 1, text);
}

void report_order(const struct report_run *run, const struct report_drive *drive,
                  char text[REPORT_ORDER_SIZE])
{
    int drives = 0, length = 0;
    for (int slot = 0; slot < SIO_MAX_DEVICES; slot++)
        drives += run->drives[slot].number != 0;
    if (drives > 1)
        length = snprintf(text, REPORT_ORDER_SIZE, "%d=", drive->number);
    for (int i = 0; i < drive->advice.count; i++)
        length += snprintf(text + length, REPORT_ORDER_SIZE - (size_t)length, "%s%u", i ? "," : "",
                           drive->advice.order[i]);
}
