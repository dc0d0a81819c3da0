package dev.handled.kafka;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.support.KafkaUtils;
import org.springframework.util.Assert;

/**
 * Writes dead letters. It reads each record from the broker again, so that the dead letter has the original bytes: an
 * application that only consumes has no serializer for what its deserializer made.
 */
final class DeadLetterPublisher implements AutoCloseable {

    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final ConsumerFactory<?, ?> consumers;
    private final ProducerFactory<Object, Object> producers;
    private @Nullable Consumer<byte[], byte[]> reader;
    private @Nullable Producer<byte[], byte[]> writer;

    @SuppressWarnings("unchecked") // a serializer that does not fit fails the send
    DeadLetterPublisher(ConsumerFactory<?, ?> consumers, ProducerFactory<?, ?> producers) {
        this.consumers = consumers;
        this.producers = (ProducerFactory<Object, Object>) producers;
    }

    /** Returns once the broker has stored the dead letter. It holds no lock while it waits for a topic that is missing. */
    void publish(DeadLetter letter) throws ExecutionException, InterruptedException {
        ConsumerRecord<?, ?> record = letter.record();
        Integer partition =
                record.partition() < writer().partitionsFor(letter.topic()).size() ? record.partition() : null;
        ConsumerRecord<byte[], byte[]> original = reread(record);
        if (original != null) {
            writer().send(new ProducerRecord<>(
                            letter.topic(),
                            partition,
                            original.key(),
                            original.value(),
                            letter.headers(original.headers())))
                    .get();
        } else if (record.key() instanceof byte[] || record.value() instanceof byte[]) {
            writer().send(new ProducerRecord<>(
                            letter.topic(),
                            partition,
                            bytes(record.key()),
                            bytes(record.value()),
                            letter.headers(record.headers())))
                    .get();
        } else {
            Assert.state(
                    record.headers().lastHeader(KafkaUtils.VALUE_DESERIALIZER_EXCEPTION_HEADER) == null
                            && record.headers().lastHeader(KafkaUtils.KEY_DESERIALIZER_EXCEPTION_HEADER) == null,
                    "The record could not be read again");
            new KafkaTemplate<>(producers)
                    .send(new ProducerRecord<Object, Object>(
                            letter.topic(), partition, record.key(), record.value(), letter.headers(record.headers())))
                    .get();
        }
    }

    private static byte @Nullable [] bytes(@Nullable Object part) {
        return part instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : (byte[]) part;
    }

    /** Returns null if compaction or retention has removed the record, or if it came from another cluster. */
    private synchronized @Nullable ConsumerRecord<byte[], byte[]> reread(ConsumerRecord<?, ?> record) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        reader().assign(List.of(partition));
        reader().seek(partition, record.offset());
        ConsumerRecord<byte[], byte[]> found =
                reader().poll(PATIENCE).records(partition).stream().findFirst().orElse(null);
        return found != null && found.offset() == record.offset() && found.timestamp() == record.timestamp()
                ? found
                : null;
    }

    private Consumer<byte[], byte[]> reader() {
        if (reader == null) {
            Map<String, Object> settings = new HashMap<>(consumers.getConfigurationProperties());
            settings.keySet()
                    .removeIf(name -> name.startsWith("group.")
                            || name.equals(ConsumerConfig.CLIENT_ID_CONFIG)
                            || name.equals(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG));
            settings.putAll(Map.of(
                    ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false,
                    ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest",
                    ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false,
                    ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1,
                    ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 1, // a fetch still returns one whole batch
                    ConsumerConfig.FETCH_MIN_BYTES_CONFIG, 1,
                    ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10));
            reader = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        }
        return reader;
    }

    private synchronized Producer<byte[], byte[]> writer() {
        if (writer == null) {
            Map<String, Object> settings = new HashMap<>(producers.getConfigurationProperties());
            settings.keySet()
                    .removeAll(List.of(
                            ProducerConfig.CLIENT_ID_CONFIG,
                            ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                            ProducerConfig.INTERCEPTOR_CLASSES_CONFIG,
                            ProducerConfig.PARTITIONER_CLASS_CONFIG));
            settings.putAll(Map.of(
                    ProducerConfig.ACKS_CONFIG, "all",
                    ProducerConfig.LINGER_MS_CONFIG, 0,
                    ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE.toMillis(),
                    ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, 10_000,
                    ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 20_000));
            writer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
        }
        return writer;
    }

    @Override
    public synchronized void close() {
        if (reader != null) {
            reader.close();
        }
        if (writer != null) {
            writer.close(PATIENCE);
        }
    }
}
