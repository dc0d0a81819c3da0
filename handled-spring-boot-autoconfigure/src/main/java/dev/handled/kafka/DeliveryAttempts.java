package dev.handled.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Counts, for each partition, the failed deliveries of its first record and its dead letters in a row. Each consumer thread has its own counts. */
final class DeliveryAttempts {

    /** A record is redelivered as soon as its delay ends, so one that fails this much later is being replayed. */
    private static final Duration FORGOTTEN_AFTER = Duration.ofMinutes(30);

    private static final int SLOWED_FROM = 3;

    /** How often a 409 is taken to mean that a cut-off call is still running. With the default back-off, that is for a minute. */
    private static final int CONFLICTS_AFTER_A_CUT_OFF = 5;

    private record Attempts(long offset, int count, long firstNanos, long dueNanos, int conflictsLeft) {}

    /** The records in a row that went to the dead-letter topic with a server error, and the pauses that they have caused. */
    record Series(long lastOffset, int records, int pauses) {}

    private final ThreadLocal<Map<TopicPartition, Attempts>> failing = ThreadLocal.withInitial(HashMap::new);
    private final ThreadLocal<Map<TopicPartition, Series>> series = ThreadLocal.withInitial(HashMap::new);

    /** The last offset of the failed deliveries that had committed a transaction. */
    private final ThreadLocal<Map<TopicPartition, Long>> committedThrough = ThreadLocal.withInitial(HashMap::new);

    private final RedeliveryPolicy policy;

    DeliveryAttempts(RedeliveryPolicy policy) {
        this.policy = policy;
    }

    /** Notes a failure, and returns the delay before the next delivery, or null if there is none. */
    @Nullable
    Duration delayAfter(ListenerFailure failure, TopicPartition partition, long offset) {
        long now = System.nanoTime();
        Attempts earlier = failing.get().remove(partition);
        if (earlier == null || earlier.offset() != offset || now - earlier.dueNanos() > FORGOTTEN_AFTER.toNanos()) {
            earlier = new Attempts(offset, 0, now, now, 0);
        }
        boolean stillRunning = earlier.conflictsLeft() > 0 && failure.isUpstreamConflict();
        int conflictsLeft =
                stillRunning ? earlier.conflictsLeft() - 1 : failure.inDoubt() ? CONFLICTS_AFTER_A_CUT_OFF : 0;
        Duration delay = policy.delayAfter(
                stillRunning
                        ? new ListenerFailure(failure.outcome(), false, true, false, true, failure.afterCommit())
                        : failure,
                earlier.count() + 1,
                Duration.ofNanos(now - earlier.firstNanos()));
        if (delay != null) {
            failing.get()
                    .put(
                            partition,
                            new Attempts(
                                    offset,
                                    earlier.count() + 1,
                                    earlier.firstNanos(),
                                    now + delay.toNanos(),
                                    conflictsLeft));
        }
        return delay;
    }

    void noteCommit(TopicPartition partition, long offset) {
        committedThrough.get().merge(partition, offset, Math::max);
    }

    /** Whether any delivery of this record has committed a transaction before it failed. */
    boolean hasCommitted(TopicPartition partition, long offset) {
        return offset <= committedThrough.get().getOrDefault(partition, -1L);
    }

    /** Returns the number of this record's next delivery, starting from 1. */
    int next(TopicPartition partition, @Nullable Long offset) {
        Attempts earlier = failing.get().get(partition);
        return earlier != null && Objects.equals(earlier.offset(), offset) ? earlier.count() + 1 : 1;
    }

    /**
     * Notes records that are dead-lettered with a server error.
     *
     * @param successesAreNoted if not, a gap in the offsets is taken for a success
     */
    Series extendSeries(TopicPartition partition, List<ConsumerRecord<?, ?>> records, boolean successesAreNoted) {
        Series earlier = series.get().get(partition);
        if (earlier == null
                || !(successesAreNoted
                        || earlier.lastOffset() + 1 == records.get(0).offset())) {
            earlier = new Series(0, 0, 0);
        }
        int count = earlier.records() + records.size();
        Series longer = new Series(
                records.get(records.size() - 1).offset(), count, count >= SLOWED_FROM ? earlier.pauses() + 1 : 0);
        series.get().put(partition, longer);
        return longer;
    }

    void noteSuccess(String topic, int partition) {
        if (!failing.get().isEmpty() || !series.get().isEmpty()) {
            TopicPartition key = new TopicPartition(topic, partition);
            failing.get().remove(key);
            series.get().remove(key);
        }
    }

    void clear() {
        failing.remove();
        series.remove();
        committedThrough.remove();
    }
}
