package dev.handled.kafka;

import dev.handled.retry.ThreadDelayLimit;
import java.time.Duration;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.BatchInterceptor;
import org.springframework.kafka.listener.CompositeBatchInterceptor;
import org.springframework.kafka.listener.CompositeRecordInterceptor;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.RecordInterceptor;

/** Tells the error handler what a container does not: when it polls, and when its listener succeeds. It also keeps the
 * client policy's delays from outlasting the poll interval, after which the consumer would lose its commit and repeat the same
 * records for ever.
 */
record PollInterceptor<K, V>(
        MessageListenerContainer container,
        PartitionPauses pauses,
        DeliveryAttempts attempts,
        TransactionTracker transactions,
        Duration pollInterval)
        implements RecordInterceptor<K, V>, BatchInterceptor<K, V> {

    /** A longer delay is better spent with only the record's partition paused. */
    private static final Duration DELAYS_PER_POLL = Duration.ofSeconds(2);

    /** The application's interceptors stay, and come first. */
    @SuppressWarnings("unchecked") // generic varargs
    void addTo(AbstractMessageListenerContainer<K, V> target) {
        RecordInterceptor<K, V> forRecords = target.getRecordInterceptor();
        BatchInterceptor<K, V> forBatches = target.getBatchInterceptor();
        target.setRecordInterceptor(forRecords != null ? new CompositeRecordInterceptor<>(forRecords, this) : this);
        target.setBatchInterceptor(forBatches != null ? new CompositeBatchInterceptor<>(forBatches, this) : this);
    }

    @Override
    public void setupThreadState(Consumer<?, ?> consumer) {
        ThreadDelayLimit.set(DELAYS_PER_POLL);
        transactions.endDelivery();
        pauses.beforePoll(consumer);
    }

    @Override
    public void clearThreadState(Consumer<?, ?> consumer) {
        ThreadDelayLimit.clear();
        pauses.afterPoll(consumer, container);
    }

    @Override
    public ConsumerRecord<K, V> intercept(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
        transactions.startDelivery();
        return record;
    }

    @Override
    public ConsumerRecords<K, V> intercept(ConsumerRecords<K, V> records, Consumer<K, V> consumer) {
        ThreadDelayLimit.set(
                pollInterval.dividedBy(2)); // a batch that fails may have to start again from its first record
        transactions.startDelivery();
        return records;
    }

    @Override
    public void success(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
        attempts.noteSuccess(record.topic(), record.partition());
    }

    @Override
    public void success(ConsumerRecords<K, V> records, Consumer<K, V> consumer) {
        records.partitions().forEach(partition -> attempts.noteSuccess(partition.topic(), partition.partition()));
    }
}
