package dev.handled.kafka;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordDeserializationException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.springframework.core.log.LogAccessor;
import org.springframework.kafka.KafkaException;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.BatchListenerFailedException;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.SeekUtils;
import org.springframework.kafka.support.TopicPartitionOffset;
import org.springframework.transaction.TransactionExecutionListener;

/** Moves a consumer's positions and commits its offsets after a failure, as {@link FailedRecords} decides. */
final class OutcomeErrorHandler implements CommonErrorHandler, AutoCloseable {

    private static final LogAccessor LOG = new LogAccessor("dev.handled.kafka");

    private final FailedRecords failures;

    OutcomeErrorHandler(FailedRecords failures) {
        this.failures = failures;
    }

    /** Call this before the container starts. */
    <K, V> void intercept(AbstractMessageListenerContainer<K, V> container, Duration pollInterval) {
        new PollInterceptor<K, V>(container, failures.pauses, failures.attempts, failures.transactions, pollInterval)
                .addTo(container);
    }

    TransactionExecutionListener transactionListener() {
        return failures.transactions;
    }

    @Override
    public boolean seeksAfterHandling() {
        return true;
    }

    @Override
    public boolean deliveryAttemptHeader() {
        return true;
    }

    @Override
    public int deliveryAttempt(TopicPartitionOffset record) {
        return failures.attempts.next(record.getTopicPartition(), record.getOffset());
    }

    @Override
    public void onPartitionsAssigned(
            Consumer<?, ?> consumer, Collection<TopicPartition> partitions, Runnable publishPause) {
        failures.pauses.pauseHeld(consumer);
    }

    @Override
    public void clearThreadState() {
        failures.attempts.clear();
    }

    /** The first record has failed, and the others have not been delivered yet. */
    @Override
    public void handleRemaining(
            Exception failure,
            List<ConsumerRecord<?, ?>> records,
            Consumer<?, ?> consumer,
            MessageListenerContainer container) {
        List<ConsumerRecord<?, ?>> failed = records.subList(0, 1);
        if (isTransactional(container)) {
            // The container's AfterRollbackProcessor gets only the failed record.
            SeekUtils.doSeeks(
                    records.subList(1, records.size()), consumer, failure, false, (record, cause) -> false, LOG);
            throw new KafkaException("The transaction must roll back", KafkaException.Level.DEBUG, failure);
        }
        boolean done = onlyTheCommitFailed(failure, failed, container)
                || !failures.settle(failure, failed, consumer, container).isEmpty();
        // Returning makes the container commit the failed record. Otherwise this throws.
        SeekUtils.seekOrRecover(
                failure,
                records,
                consumer,
                container,
                true,
                (record, cause, from, by) -> done,
                LOG,
                KafkaException.Level.DEBUG);
    }

    /** A listener that names the failed record has processed those before it. Any other failure is that of the whole batch. */
    @Override
    public void handleBatch(
            Exception failure,
            ConsumerRecords<?, ?> batch,
            Consumer<?, ?> consumer,
            MessageListenerContainer container,
            Runnable listener) {
        if (isTransactional(container)) {
            throw new KafkaException("The transaction must roll back", KafkaException.Level.DEBUG, failure);
        }
        List<ConsumerRecord<?, ?>> records = new ArrayList<>();
        batch.forEach(records::add);
        if (onlyTheCommitFailed(failure, records, container)) {
            return; // the container commits the batch again
        }
        int named = indexNamedBy(failure, records);
        records.subList(0, Math.max(named, 0))
                .forEach(record -> failures.attempts.noteSuccess(record.topic(), record.partition()));
        List<ConsumerRecord<?, ?>> failed = named < 0 ? records : records.subList(named, named + 1);
        Set<TopicPartition> written = failures.settle(failure, failed, consumer, container);

        Map<TopicPartition, Long> done = new HashMap<>();
        Map<TopicPartition, Long> next = new HashMap<>();
        for (int i = 0; i < records.size(); i++) {
            ConsumerRecord<?, ?> record = records.get(i);
            TopicPartition partition = FailedRecords.partitionOf(record);
            if (i < named || ((named < 0 || i == named) && written.contains(partition))) {
                done.put(partition, record.offset() + 1);
            } else {
                next.putIfAbsent(partition, record.offset());
            }
        }
        if (next.isEmpty()) {
            return; // the container commits the whole batch
        }
        SeekUtils.seekPartitions(consumer, next, LOG);
        OffsetCommits.commit(done, consumer, container);
        throw new KafkaException("The batch is not committed as a whole", KafkaException.Level.DEBUG, failure);
    }

    private static boolean isTransactional(MessageListenerContainer container) {
        return container.getContainerProperties().getKafkaAwareTransactionManager() != null;
    }

    private static boolean onlyTheCommitFailed(
            Exception failure, List<ConsumerRecord<?, ?>> records, MessageListenerContainer container) {
        boolean processed = ConsumerFailures.followsASuccess(failure, container.getContainerProperties());
        if (processed) {
            LOG.warn(FailedRecords.describe(records) + " was processed, but could not be committed yet: " + failure);
        }
        return processed;
    }

    /** Without an {@code ErrorHandlingDeserializer}, a record that cannot be deserialized fails the poll. */
    @Override
    public void handleOtherException(
            Exception failure, Consumer<?, ?> consumer, MessageListenerContainer container, boolean batchListener) {
        if (!(failure instanceof RecordDeserializationException unread) || isTransactional(container)) {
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
        if (failures.settle(failure, List.of(record), consumer, container).isEmpty()) {
            consumer.seek(partition, record.offset());
        } else {
            consumer.seek(partition, record.offset() + 1);
            OffsetCommits.commit(Map.of(partition, record.offset() + 1), consumer, container);
        }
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
                                : FailedRecords.partitionOf(record).equals(FailedRecords.partitionOf(records.get(i)))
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

    private static byte @Nullable [] bytes(@Nullable ByteBuffer buffer) {
        return buffer != null ? Utils.toArray(buffer) : null;
    }

    @Override
    public void close() {
        failures.close();
    }
}
