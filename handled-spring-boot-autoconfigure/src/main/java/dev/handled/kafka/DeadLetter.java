package dev.handled.kafka;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.support.KafkaHeaders;

/** A record that is given up on, and what its dead letter says about the failure. */
record DeadLetter(
        ConsumerRecord<?, ?> record,
        @Nullable String group,
        int status,
        String code,
        Optional<String> errorId,
        boolean committed) {

    String topic() {
        return record.topic() + "-dlt";
    }

    /** Returns the original's headers, with Spring's for the origin and the starter's for the failure. */
    Headers headers(Headers original) {
        Headers headers = new RecordHeaders(original.toArray());
        Map<String, byte @Nullable []> own = new LinkedHashMap<>();
        own.put(KafkaHeaders.DLT_ORIGINAL_TOPIC, utf8(record.topic()));
        own.put(
                KafkaHeaders.DLT_ORIGINAL_PARTITION,
                ByteBuffer.allocate(Integer.BYTES).putInt(record.partition()).array());
        own.put(
                KafkaHeaders.DLT_ORIGINAL_OFFSET,
                ByteBuffer.allocate(Long.BYTES).putLong(record.offset()).array());
        own.put(
                KafkaHeaders.DLT_ORIGINAL_TIMESTAMP,
                ByteBuffer.allocate(Long.BYTES).putLong(record.timestamp()).array());
        own.put(
                KafkaHeaders.DLT_ORIGINAL_TIMESTAMP_TYPE,
                utf8(record.timestampType().toString()));
        own.put(KafkaHeaders.DLT_ORIGINAL_CONSUMER_GROUP, utf8(group));
        own.put("handled-status", utf8(Integer.toString(status)));
        own.put("handled-code", utf8(code));
        own.put("handled-error-id", utf8(errorId.orElse(null)));
        own.put("handled-committed", utf8(committed ? "true" : null));
        own.forEach((name, value) -> {
            headers.remove(name); // a replayed dead letter has them already
            if (value != null) {
                headers.add(name, value);
            }
        });
        return headers;
    }

    private static byte @Nullable [] utf8(@Nullable String text) {
        return text != null ? text.getBytes(StandardCharsets.UTF_8) : null;
    }
}
