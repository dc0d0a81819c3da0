package dev.handled.kafka;

import dev.handled.outcome.Outcome;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Counts the failed deliveries of the record at the head of each partition. The counts are in memory only. */
final class DeliveryAttempts {

    /** A record is redelivered as soon as its delay ends, so one that fails this much later is being replayed. */
    private static final Duration FORGOTTEN_AFTER = Duration.ofMinutes(30);

    private record Key(@Nullable String group, TopicPartition partition) {}

    private record Attempts(long offset, int count, long firstNanos, long dueNanos) {}

    private final Map<Key, Attempts> failing = new ConcurrentHashMap<>();
    private final RedeliveryPolicy policy;

    DeliveryAttempts(RedeliveryPolicy policy) {
        this.policy = policy;
    }

    /** Notes a failure, and returns the delay before the next delivery, or null if there is none. */
    @Nullable
    Duration delayAfter(Outcome failure, @Nullable String group, TopicPartition partition, long offset) {
        long now = System.nanoTime();
        Key key = new Key(group, partition);
        Attempts earlier = failing.remove(key);
        if (earlier == null || earlier.offset() != offset || now - earlier.dueNanos() > FORGOTTEN_AFTER.toNanos()) {
            earlier = new Attempts(offset, 0, now, now);
        }
        Duration delay = policy.delayAfter(failure, earlier.count() + 1, Duration.ofNanos(now - earlier.firstNanos()));
        if (delay != null) {
            failing.put(key, new Attempts(offset, earlier.count() + 1, earlier.firstNanos(), now + delay.toNanos()));
        }
        return delay;
    }
}
