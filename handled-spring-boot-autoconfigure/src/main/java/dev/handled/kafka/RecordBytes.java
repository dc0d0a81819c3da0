package dev.handled.kafka;

import dev.handled.Result;
import java.nio.charset.StandardCharsets;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.support.KafkaUtils;
import org.springframework.kafka.support.serializer.DeserializationException;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.json.JsonMapper;

/** Makes bytes of a deserialized record again, for one that its topic no longer has. */
final class RecordBytes {

    private static final boolean JACKSON =
            ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper", RecordBytes.class.getClassLoader());

    private RecordBytes() {}

    /** Returns the record with an unreadable key or value as it was received, and with no header that holds an exception. */
    static ProducerRecord<Object, Object> asReceived(DeadLetter letter, @Nullable Integer partition) {
        ConsumerRecord<?, ?> record = letter.record();
        Headers headers = letter.headers(record.headers());
        headers.remove(KafkaUtils.KEY_DESERIALIZER_EXCEPTION_HEADER)
                .remove(KafkaUtils.VALUE_DESERIALIZER_EXCEPTION_HEADER);
        return new ProducerRecord<>(
                letter.topic(),
                partition,
                ListenerFailure.keyFailure(record)
                        .<Object>map(DeserializationException::getData)
                        .orElse(record.key()),
                ListenerFailure.valueFailure(record)
                        .<Object>map(DeserializationException::getData)
                        .orElse(record.value()),
                headers);
    }

    /** Stands in for the application's serializer: text stays text, and any other object becomes JSON. */
    static byte @Nullable [] of(@Nullable Object part) {
        if (part == null || part instanceof byte[]) {
            return (byte[]) part;
        }
        byte[] json = JACKSON && !(part instanceof String) ? Json.of(part) : null;
        return json != null ? json : part.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** Loaded only where Jackson is present. */
    private static final class Json {

        /** Returns null for a type that Jackson cannot write, such as Avro's, whose {@code toString()} is JSON. */
        static byte @Nullable [] of(Object value) {
            return Result.of(() -> JsonMapper.shared().writeValueAsBytes(value)).fold(bytes -> bytes, failure -> null);
        }
    }
}
