package dev.handled.kafka;

import dev.handled.HandledException;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordDeserializationException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.logging.LogLevel;
import org.springframework.core.log.LogAccessor;
import org.springframework.kafka.KafkaException;
import org.springframework.kafka.listener.BatchListenerFailedException;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.ErrorHandlingUtils;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.SeekUtils;

/** Redelivers a listener's records, or writes them to the dead-letter topic, by the outcome of its failure. */
final class OutcomeErrorHandler implements CommonErrorHandler, AutoCloseable {

    private static final LogAccessor LOG = new LogAccessor("dev.handled.kafka");

    private enum Disposition {
        /** The records are in the dead-letter topic, and can be committed. */
        WRITTEN,
        /** The partition is paused until they are, so they must be neither committed nor delivered again. */
        BEING_WRITTEN,
        REDELIVERED
    }

    private final OutcomeResolver resolver;

    private final DeliveryAttempts attempts;
    private final PartitionPauses pauses;

    OutcomeErrorHandler(OutcomeResolver resolver, RedeliveryPolicy policy, DeadLetterPublisher publisher) {
        this.resolver = resolver;

        this.attempts = new DeliveryAttempts(policy);
        this.pauses = new PartitionPauses(publisher, policy);
    }

    @Override
    public boolean seeksAfterHandling() {
        return true;
    }

    /** The first record has failed, and the others have not been delivered yet. */
    @Override
    public void handleRemaining(
            Exception failure,
            List<ConsumerRecord<?, ?>> records,
            Consumer<?, ?> consumer,
            MessageListenerContainer container) {
        ConsumerRecord<?, ?> failed = records.get(0);
        Disposition disposition = settle(failure, List.of(failed), container).get(partitionOf(failed));
        try {
            // Returning makes the container commit the failed record. Otherwise this throws.
            SeekUtils.seekOrRecover(
                    failure,
                    records,
                    consumer,
                    container,
                    false,
                    (record, cause, from, by) -> disposition == Disposition.WRITTEN,
                    LOG,
                    KafkaException.Level.DEBUG);
        } finally {
            if (disposition == Disposition.BEING_WRITTEN) {
                consumer.seek(partitionOf(failed), failed.offset() + 1);
            }
        }
    }

    /** A listener that names the failed record has processed those before it. Any other failure is that of the whole batch. */
    @Override
    public void handleBatch(
            Exception failure,
            ConsumerRecords<?, ?> batch,
            Consumer<?, ?> consumer,
            MessageListenerContainer container,
            Runnable listener) {
        List<ConsumerRecord<?, ?>> records = new ArrayList<>();
        batch.forEach(records::add);
        int named = indexNamedBy(failure, records);
        List<ConsumerRecord<?, ?>> failed = named < 0 ? records : records.subList(named, named + 1);
        Map<TopicPartition, Disposition> dispositions = settle(failure, failed, container);

        Map<TopicPartition, OffsetAndMetadata> done = new HashMap<>();
        Map<TopicPartition, Long> next = new HashMap<>();
        for (int i = 0; i < records.size(); i++) {
            ConsumerRecord<?, ?> record = records.get(i);
            Disposition disposition = named < 0 || i == named ? dispositions.get(partitionOf(record)) : null;
            if (i < named || disposition == Disposition.WRITTEN) {
                done.put(partitionOf(record), new OffsetAndMetadata(record.offset() + 1));
            } else if (disposition != Disposition.BEING_WRITTEN) {
                next.putIfAbsent(partitionOf(record), record.offset());
            }
        }
        if (next.isEmpty() && !dispositions.containsValue(Disposition.BEING_WRITTEN)) {
            return; // the container commits the whole batch
        }
        next.forEach(consumer::seek);
        commit(done, consumer, container);
        throw new KafkaException("The batch is not committed as a whole", KafkaException.Level.DEBUG, failure);
    }

    /** Without an {@code ErrorHandlingDeserializer}, a record that cannot be deserialized fails the poll. */
    @Override
    public void handleOtherException(
            Exception failure, Consumer<?, ?> consumer, MessageListenerContainer container, boolean batchListener) {
        if (!(failure instanceof RecordDeserializationException unread)) {
            LOG.error(failure, "The Kafka consumer failed");
            return;
        }
        TopicPartition partition = unread.topicPartition();
        ConsumerRecord<?, ?> record = new ConsumerRecord<>(
                partition.topic(),
                partition.partition(),
                unread.offset(),
                unread.timestamp(),
                unread.timestampType(),
                ConsumerRecord.NULL_SIZE,
                ConsumerRecord.NULL_SIZE,
                bytes(unread.keyBuffer()),
                bytes(unread.valueBuffer()),
                unread.headers(),
                Optional.empty());
        Disposition disposition = settle(failure, List.of(record), container).get(partition);
        consumer.seek(partition, disposition == Disposition.REDELIVERED ? record.offset() : record.offset() + 1);
        if (disposition == Disposition.WRITTEN) {
            commit(Map.of(partition, new OffsetAndMetadata(record.offset() + 1)), consumer, container);
        }
    }

    /** Reports the failure once, and then pauses each partition or writes its dead letters. */
    private Map<TopicPartition, Disposition> settle(
            Exception thrown, List<ConsumerRecord<?, ?>> failed, MessageListenerContainer container) {
        if (container.getContainerProperties().getKafkaAwareTransactionManager() != null) {
            throw new KafkaException("The transaction must roll back", KafkaException.Level.DEBUG, thrown);
        }
        Map<TopicPartition, List<ConsumerRecord<?, ?>>> byPartition =
                failed.stream().collect(Collectors.groupingBy(OutcomeErrorHandler::partitionOf));
        Map<TopicPartition, Disposition> dispositions = new HashMap<>();
        byPartition.keySet().forEach(partition -> dispositions.put(partition, Disposition.REDELIVERED));
        if (thrown instanceof CommitFailedException || !container.isRunning()) {
            return dispositions; // the records are not at fault
        }
        Exception failure = Objects.requireNonNullElse(ErrorHandlingUtils.findRootCause(thrown), thrown);
        Outcome outcome = resolver.resolve(failure);
        Map<TopicPartition, @Nullable Duration> delays = new HashMap<>();
        byPartition.forEach((partition, records) -> delays.put(
                partition,
                attempts.delayAfter(
                        outcome,
                        container.getGroupId(),
                        partition,
                        records.get(0).offset())));
        Optional<String> errorId = report(outcome, failed, delays.containsValue(null));
        byPartition.forEach((partition, records) -> {
            Duration delay = delays.get(partition);
            if (delay != null) {
                pauses.pause(container, partition, delay);
            } else {
                dispositions.put(
                        partition,
                        giveUp(
                                container,
                                partition,
                                records.stream()
                                        .map(record -> new DeadLetter(
                                                record,
                                                container.getGroupId(),
                                                outcome.status(),
                                                outcome.code(),
                                                errorId))
                                        .collect(Collectors.toCollection(ArrayDeque::new))));
            }
        });
        return dispositions;
    }

    private Disposition giveUp(
            MessageListenerContainer container, TopicPartition partition, Queue<DeadLetter> letters) {
        return pauses.writeOrPause(container, partition, letters) ? Disposition.WRITTEN : Disposition.BEING_WRITTEN;
    }

    /** No client hears of a 4xx here, so one that ends in the dead-letter topic is logged at WARN and not at DEBUG. */
    private Optional<String> report(Outcome outcome, List<ConsumerRecord<?, ?>> failed, boolean last) {
        ConsumerRecord<?, ?> first = failed.get(0);
        boolean unseen = last
                && outcome.status() < 500
                && outcome.property(LogLevel.class).isEmpty();
        return resolver.report(
                unseen
                        ? resolver.resolve(HandledException.stackless(
                                "The record is given up on", (Throwable) outcome.error(), LogLevel.WARN))
                        : outcome,
                () -> "Kafka record " + partitionOf(first) + "@" + first.offset()
                        + (failed.size() > 1 ? " and " + (failed.size() - 1) + " more" : "")
                        + (last ? " (goes to " + first.topic() + "-dlt)" : " (will be redelivered)"));
    }

    /** Returns -1 unless a {@link BatchListenerFailedException} names a record of the batch. */
    private static int indexNamedBy(Exception failure, List<ConsumerRecord<?, ?>> records) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < 10; cause = cause.getCause(), depth++) {
            if (cause instanceof BatchListenerFailedException named) {
                if (hasRolledBack(named)) {
                    return -1;
                }
                ConsumerRecord<?, ?> record = named.getRecord();
                return IntStream.range(0, records.size())
                        .filter(i -> record == null
                                ? i == named.getIndex()
                                : partitionOf(record).equals(partitionOf(records.get(i)))
                                        && record.offset() == records.get(i).offset())
                        .findFirst()
                        .orElse(-1);
            }
        }
        return -1;
    }

    /** Thrown inside a transaction, the exception has undone the work for the records before the one that it names. */
    private static boolean hasRolledBack(BatchListenerFailedException failure) {
        return Arrays.stream(failure.getStackTrace())
                .anyMatch(frame -> frame.getClassName().startsWith("org.springframework.transaction."));
    }

    private static void commit(
            Map<TopicPartition, OffsetAndMetadata> offsets,
            Consumer<?, ?> consumer,
            MessageListenerContainer container) {
        if (!offsets.isEmpty() && container.getGroupId() != null) {
            consumer.commitSync(offsets);
        }
    }

    private static TopicPartition partitionOf(ConsumerRecord<?, ?> record) {
        return new TopicPartition(record.topic(), record.partition());
    }

    private static byte @Nullable [] bytes(@Nullable ByteBuffer buffer) {
        return buffer != null ? Utils.toArray(buffer) : null;
    }

    @Override
    public void close() {
        pauses.close();
    }
}
