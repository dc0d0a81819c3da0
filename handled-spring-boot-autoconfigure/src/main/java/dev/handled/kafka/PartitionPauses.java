package dev.handled.kafka;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.kafka.common.TopicPartition;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Pauses single partitions: for a retry delay, or until their dead letters are written. The consumer goes on polling. */
final class PartitionPauses implements AutoCloseable {

    private static final Log LOG = LogFactory.getLog("dev.handled.kafka");

    private final DeadLetterPublisher publisher;
    private final RedeliveryPolicy policy;
    private final ScheduledExecutorService resuming = timer("handled-kafka-resume-");
    private final ScheduledExecutorService writing = timer("handled-kafka-dlt-"); // it blocks, so it has its own thread

    PartitionPauses(DeadLetterPublisher publisher, RedeliveryPolicy policy) {
        this.publisher = publisher;
        this.policy = policy;
    }

    private static ScheduledExecutorService timer(String name) {
        CustomizableThreadFactory threads = new CustomizableThreadFactory(name);
        threads.setDaemon(true);
        return Executors.newSingleThreadScheduledExecutor(threads);
    }

    void pause(MessageListenerContainer container, TopicPartition partition, Duration delay) {
        after(delay, resuming, pause(container, partition));
    }

    /** Returns what ends the pause. A partition that someone else has paused stays paused. */
    private static Runnable pause(MessageListenerContainer container, TopicPartition partition) {
        if (container.isPartitionPauseRequested(partition)) {
            return () -> {};
        }
        container.pausePartition(partition);
        return () -> container.resumePartition(partition);
    }

    /**
     * Writes the dead letters of one partition. If that fails, the partition is paused and the writing goes on in the
     * background, so that the listener does not repeat what it has done.
     *
     * @return whether all are written already
     */
    boolean writeOrPause(MessageListenerContainer container, TopicPartition partition, Queue<DeadLetter> letters) {
        if (write(letters)) {
            return true;
        }
        writeLater(letters, 1, pause(container, partition));
        return false;
    }

    private void writeLater(Queue<DeadLetter> letters, int attempts, Runnable resume) {
        after(policy.backOff(attempts), writing, () -> {
            if (write(letters)) {
                resume.run();
            } else {
                writeLater(letters, attempts + 1, resume);
            }
        });
    }

    private boolean write(Queue<DeadLetter> letters) {
        for (DeadLetter letter = letters.peek(); letter != null; letter = letters.peek()) {
            try {
                publisher.publish(letter);
                letters.remove();
            } catch (InterruptedException stopping) {
                Thread.currentThread().interrupt();
                return false;
            } catch (ExecutionException | RuntimeException failure) {
                LOG.error("The record " + letter.record().topic() + "-"
                        + letter.record().partition() + "@" + letter.record().offset()
                        + " could not be written to the topic " + letter.topic()
                        + ", so it is not committed and its partition waits. Create that topic if it is missing: "
                        + NestedExceptionUtils.getMostSpecificCause(failure));
                return false;
            }
        }
        return true;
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
        publisher.close();
    }
}
