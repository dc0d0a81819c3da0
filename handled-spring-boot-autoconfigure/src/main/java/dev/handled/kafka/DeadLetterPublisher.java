package dev.handled.kafka;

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
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;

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
            send(new ProducerRecord<>(
                    letter.topic(), partition, original.key(), original.value(), letter.headers(original.headers())));
            return;
        }
        ProducerRecord<Object, Object> received = RecordBytes.asReceived(letter, partition);
        if (received.key() instanceof byte[]
                || received.value() instanceof byte[]
                || !sendWithOwnSerializers(received)) {
            send(new ProducerRecord<>(
                    letter.topic(),
                    partition,
                    RecordBytes.of(received.key()),
                    RecordBytes.of(received.value()),
                    received.headers()));
        }
    }

    /** Returns false if the application's serializers do not fit, as in one that only consumes. */
    private boolean sendWithOwnSerializers(ProducerRecord<Object, Object> letter)
            throws ExecutionException, InterruptedException {
        KafkaTemplate<Object, Object> template = new KafkaTemplate<>(producers);
        template.setAllowNonTransactional(true);
        try {
            template.send(letter).get();
            return true;
        } catch (SerializationException unfit) {
            return false;
        }
    }

    /**
     * A consumer can read more than a producer may send by default, and a topic's limit applies after compression. Only a
     * large record is compressed, since not every service that speaks Kafka's protocol accepts that.
     */
    private void send(ProducerRecord<byte[], byte[]> letter) throws ExecutionException, InterruptedException {
        try {
            writer().send(letter).get();
        } catch (ExecutionException failure) {
            if (!(failure.getCause() instanceof RecordTooLargeException)) {
                throw failure;
            }
            try (Producer<byte[], byte[]> unlimited = newWriter(Map.of(
                    ProducerConfig.COMPRESSION_TYPE_CONFIG, "gzip",
                    ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.MAX_VALUE,
                    ProducerConfig.BUFFER_MEMORY_CONFIG, Integer.MAX_VALUE))) {
                unlimited.send(letter).get();
            }
        }
    }

    /** Returns null if compaction or retention has removed the record, or if it came from another cluster. */
    private synchronized @Nullable ConsumerRecord<byte[], byte[]> reread(ConsumerRecord<?, ?> record) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        reader().assign(List.of(partition));
        reader().seek(partition, record.offset());
        ConsumerRecord<byte[], byte[]> found =
                reader().poll(PATIENCE).records(partition).stream().findFirst().orElse(null);
        if (found == null && isStillStored(partition, record.offset())) {
            throw new TimeoutException("The record could not be read again from " + partition);
        }
        return found != null && found.offset() == record.offset() && found.timestamp() == record.timestamp()
                ? found
                : null;
    }

    private boolean isStillStored(TopicPartition partition, long offset) {
        return partition.partition()
                        < reader().partitionsFor(partition.topic(), PATIENCE).size()
                && reader().position(partition, PATIENCE) == offset
                && reader().endOffsets(List.of(partition), PATIENCE).getOrDefault(partition, 0L) > offset;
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
            writer = newWriter(Map.of());
        }
        return writer;
    }

    private Producer<byte[], byte[]> newWriter(Map<String, Object> more) {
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
        settings.putAll(more);
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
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
