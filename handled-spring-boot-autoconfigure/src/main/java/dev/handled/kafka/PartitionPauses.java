package dev.handled.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Holds single partitions back: for a delay, or until their dead letters are written. The consumer goes on polling.
 *
 * <p>A container keeps one pause for each partition, whoever asked for it, so the application and the starter would undo
 * each other's. A held partition is therefore paused on the consumer itself, and only while that polls. Its position stays
 * at the failed record, so no mistake about pausing can skip that record.
 */
final class PartitionPauses implements AutoCloseable {

    private static final Log LOG = LogFactory.getLog("dev.handled.kafka");

    /** Resuming a partition ends the container's running poll. This one does not exist, so nothing else happens. */
    private static final TopicPartition NO_PARTITION = new TopicPartition("", -1);

    private static final Duration POSITION_TIMEOUT = Duration.ofSeconds(1);

    /** The holds of one consumer, and the partitions that are paused on it for them. */
    private record Holds(Consumer<?, ?> consumer, Map<TopicPartition, Hold> byPartition, Set<TopicPartition> paused) {}

    @SuppressWarnings("ThreadLocalUsage") // one for each application, whose consumer threads end with it
    private final ThreadLocal<@Nullable Holds> holds = new ThreadLocal<>();

    private final RedeliveryPolicy policy;
    private final ScheduledExecutorService resuming = timer("handled-kafka-resume-");
    private final ScheduledExecutorService writing = timer("handled-kafka-dlt-"); // it blocks, so it has its own thread

    PartitionPauses(RedeliveryPolicy policy) {
        this.policy = policy;
    }

    private static ScheduledExecutorService timer(String name) {
        CustomizableThreadFactory threads = new CustomizableThreadFactory(name);
        threads.setDaemon(true);
        return Executors.newSingleThreadScheduledExecutor(threads);
    }

    /** Whether this consumer's container has the {@link PollInterceptor}. One that is created after start-up has not. */
    boolean isIntercepted(Consumer<?, ?> consumer) {
        return holdsOf(consumer) != null;
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Holds holdsOf(Consumer<?, ?> consumer) {
        Holds current = holds.get();
        return current != null && current.consumer() == consumer ? current : null;
    }

    /**
     * Holds the partition for the delay, and until the dead letters are written. They are written in the background, so
     * that the listener does not repeat what it has done, and their records are then committed.
     */
    void hold(
            TopicPartition partition,
            Duration delay,
            @Nullable PendingDeadLetters letters,
            Consumer<?, ?> consumer,
            MessageListenerContainer container) {
        Holds current = holdsOf(consumer);
        if (current != null) {
            current.byPartition().put(partition, new Hold(partition, container, delay, letters));
        } else if (!container.isPartitionPauseRequested(partition)) {
            // Nothing could move the position later, so an unwritten dead letter's record is delivered again, as in
            // Spring.
            container.pausePartition(partition);
            after(letters != null ? policy.maxBackOff() : delay, resuming, () -> container.resumePartition(partition));
        }
    }

    /** Is called before each poll, and within it when a rebalance has cleared the consumer's pauses. */
    void pauseHeld(Consumer<?, ?> consumer) {
        Holds current = holdsOf(consumer);
        if (current == null || current.byPartition().isEmpty()) {
            return;
        }
        current.byPartition().values().removeIf(Hold::isOver);
        Set<TopicPartition> held = new HashSet<>(current.byPartition().keySet());
        held.retainAll(consumer.assignment());
        held.removeAll(consumer.paused());
        consumer.pause(held);
        current.paused().addAll(held);
    }

    void beforePoll(Consumer<?, ?> consumer) {
        if (!isIntercepted(consumer)) {
            holds.set(new Holds(consumer, new HashMap<>(), new HashSet<>()));
        }
        pauseHeld(consumer);
    }

    /** It must not throw, which would end the consumer's thread. */
    void afterPoll(Consumer<?, ?> consumer, MessageListenerContainer container) {
        Holds current = holdsOf(consumer);
        if (current == null
                || (current.byPartition().isEmpty() && current.paused().isEmpty())) {
            return;
        }
        try {
            Set<TopicPartition> assigned = consumer.assignment();
            if (!container.isPauseRequested()) {
                current.paused().retainAll(assigned);
                consumer.resume(current.paused());
                current.paused().clear();
            }
            current.byPartition().forEach((partition, hold) -> {
                if (assigned.contains(partition)) {
                    hold.advanceDeadLetters(consumer);
                }
            });
        } catch (RuntimeException failure) {
            LOG.debug("The held partitions are looked at again after the next poll", failure);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static void after(Duration delay, ScheduledExecutorService timer, Runnable action) {
        try {
            timer.schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException closed) {
            // The application is stopping. The record is not committed, so the next consumer gets it.
        }
    }

    @Override
    public void close() {
        resuming.shutdownNow();
        writing.shutdownNow();
    }

    private enum Write {
        FAILED,
        SCHEDULED,
        DONE
    }

    private final class Hold {

        private final TopicPartition partition;
        private final MessageListenerContainer container;
        private final long dueNanos;
        private @Nullable PendingDeadLetters letters;
        private int failedWrites;
        private volatile Write write = Write.FAILED;

        Hold(
                TopicPartition partition,
                MessageListenerContainer container,
                Duration delay,
                @Nullable PendingDeadLetters letters) {
            this.partition = partition;
            this.container = container;
            this.dueNanos = System.nanoTime() + delay.toNanos();
            this.letters = letters;
            after(delay, resuming, this::endPoll);
        }

        boolean isOver() {
            return letters == null && System.nanoTime() - dueNanos >= 0;
        }

        void advanceDeadLetters(Consumer<?, ?> consumer) {
            PendingDeadLetters pending = letters;
            Write state = write;
            if (pending == null || state == Write.SCHEDULED) {
                return;
            }
            if (consumer.position(partition, POSITION_TIMEOUT) != pending.firstOffset()) {
                letters = null; // the application has moved the position, or another consumer has had the partition
            } else if (state == Write.DONE) {
                consumer.seek(partition, pending.nextOffset());
                letters = null;
                OffsetCommits.commit(Map.of(partition, pending.nextOffset()), consumer, container);
            } else {
                write = Write.SCHEDULED;
                failedWrites++;
                after(policy.backOff(failedWrites), writing, () -> {
                    write = pending.write() ? Write.DONE : Write.FAILED;
                    endPoll();
                });
            }
        }

        private void endPoll() {
            container.getContainerFor(partition.topic(), partition.partition()).resumePartition(NO_PARTITION);
        }
    }
}
