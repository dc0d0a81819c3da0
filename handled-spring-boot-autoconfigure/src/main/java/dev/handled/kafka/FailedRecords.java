package dev.handled.kafka;

import dev.handled.HandleRegistry;
import dev.handled.kafka.TransactionTracker.Writes;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.ErrorHandlingUtils;
import org.springframework.kafka.listener.MessageListenerContainer;

/** Decides what becomes of the records that a listener failed on, reports the failure, and writes their dead letters. */
final class FailedRecords implements AutoCloseable {

    private static final Log LOG = LogFactory.getLog("dev.handled.kafka");

    final DeliveryAttempts attempts;
    final PartitionPauses pauses;
    final TransactionTracker transactions = new TransactionTracker();

    private final OutcomeResolver resolver;
    private final HandleRegistry registry;
    private final RedeliveryPolicy policy;
    private final DeadLetterPublisher publisher;

    FailedRecords(
            OutcomeResolver resolver, HandleRegistry registry, RedeliveryPolicy policy, DeadLetterPublisher publisher) {
        this.resolver = resolver;
        this.registry = registry;
        this.policy = policy;
        this.publisher = publisher;
        this.attempts = new DeliveryAttempts(policy);
        this.pauses = new PartitionPauses(policy);
    }

    /** Returns the partitions whose failed records are in the dead-letter topic. The caller must seek back on the others. */
    Set<TopicPartition> settle(
            Exception thrown,
            List<ConsumerRecord<?, ?>> failed,
            Consumer<?, ?> consumer,
            MessageListenerContainer container) {
        Exception unwrapped = Objects.requireNonNullElse(ErrorHandlingUtils.findRootCause(thrown), thrown);
        List<Throwable> exceptions = registry.handleAll(unwrapped, Throwable.class);
        Writes writes = transactions.endFailedDelivery(exceptions);
        if (writes.committed()) {
            failed.forEach(record -> attempts.noteCommit(partitionOf(record), record.offset()));
        }
        Map<TopicPartition, List<ConsumerRecord<?, ?>>> byPartition =
                failed.stream().collect(Collectors.groupingBy(FailedRecords::partitionOf));
        if (!container.isRunning() || ConsumerFailures.include(exceptions)) {
            // The records are not at fault. A failure while the container stops may come from a pool that is closed
            // already.
            LOG.warn(describe(failed) + " will be redelivered, as the consumer "
                    + (container.isRunning() ? "failed: " + unwrapped : "is stopping"));
            if (container.isRunning()) {
                byPartition
                        .keySet()
                        .forEach(partition ->
                                pauses.hold(partition, policy.initialBackOff(), null, consumer, container));
            }
            return Set.of();
        }
        Outcome outcome = resolver.resolve(unwrapped);
        ListenerFailure failure = ListenerFailure.of(outcome, exceptions, failed, registry, writes);
        boolean committed =
                failed.stream().anyMatch(record -> attempts.hasCommitted(partitionOf(record), record.offset()));
        Map<TopicPartition, @Nullable Duration> delays = new HashMap<>();
        byPartition.forEach((partition, records) -> delays.put(
                partition,
                attempts.delayAfter(failure, partition, records.get(0).offset())));
        String fate = (committed ? "its listener has committed a transaction; " : "")
                + (delays.containsValue(null)
                        ? "goes to " + failed.get(0).topic() + "-dlt" + policy.explainDeadLetter(failure)
                        : "will be redelivered");
        Optional<String> errorId = resolver.reportUnseen(outcome, () -> describe(failed) + " (" + fate + ")");

        Set<TopicPartition> written = new HashSet<>();
        byPartition.forEach((partition, records) -> {
            Duration delay = delays.get(partition);
            if (delay != null) {
                pauses.hold(partition, delay, null, consumer, container);
                return;
            }
            PendingDeadLetters letters = new PendingDeadLetters(
                    publisher,
                    records.stream()
                            .map(record -> new DeadLetter(
                                    record,
                                    container.getGroupId(),
                                    outcome.status(),
                                    outcome.code(),
                                    errorId,
                                    committed))
                            .toList());
            Duration slowDown = failure.suggestsAnOutage() ? slowDown(partition, records, consumer) : Duration.ZERO;
            if (!letters.write()) {
                pauses.hold(partition, slowDown, letters, consumer, container);
                return;
            }
            written.add(partition);
            if (!slowDown.isZero()) {
                pauses.hold(partition, slowDown, null, consumer, container);
            }
        });
        return written;
    }

    /** An outage must not empty a topic into its dead-letter topic. */
    private Duration slowDown(TopicPartition partition, List<ConsumerRecord<?, ?>> records, Consumer<?, ?> consumer) {
        DeliveryAttempts.Series series = attempts.extendSeries(partition, records, pauses.isIntercepted(consumer));
        if (series.pauses() == 0) {
            return Duration.ZERO;
        }
        Duration delay = policy.backOff(series.pauses());
        LOG.warn(series.records() + " records of " + partition
                + " in a row went to the dead-letter topic with a server error, so the partition pauses for "
                + delay.toMillis() + " ms. A success ends these pauses.");
        return delay;
    }

    static String describe(List<ConsumerRecord<?, ?>> records) {
        ConsumerRecord<?, ?> first = records.get(0);
        return "Kafka record " + partitionOf(first) + "@" + first.offset()
                + (records.size() > 1 ? " and " + (records.size() - 1) + " more" : "");
    }

    static TopicPartition partitionOf(ConsumerRecord<?, ?> record) {
        return new TopicPartition(record.topic(), record.partition());
    }

    @Override
    public void close() {
        pauses.close();
        publisher.close();
    }
}
