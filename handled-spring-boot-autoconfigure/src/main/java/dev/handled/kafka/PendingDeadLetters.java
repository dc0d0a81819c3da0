package dev.handled.kafka;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.springframework.core.NestedExceptionUtils;

/** The dead letters of consecutive records of one partition. One thread at a time writes them. */
final class PendingDeadLetters {

    private static final Log LOG = LogFactory.getLog("dev.handled.kafka");

    private final DeadLetterPublisher publisher;
    private final Queue<DeadLetter> unwritten;
    private final long firstOffset;
    private final long nextOffset;

    PendingDeadLetters(DeadLetterPublisher publisher, List<DeadLetter> letters) {
        this.publisher = publisher;
        this.unwritten = new ArrayDeque<>(letters);
        this.firstOffset = letters.get(0).record().offset();
        this.nextOffset = letters.get(letters.size() - 1).record().offset() + 1;
    }

    long firstOffset() {
        return firstOffset;
    }

    long nextOffset() {
        return nextOffset;
    }

    /** Writes those that are left, and returns whether all are written. A failure is logged. */
    boolean write() {
        for (DeadLetter letter = unwritten.peek(); letter != null; letter = unwritten.peek()) {
            try {
                publisher.publish(letter);
                unwritten.remove();
            } catch (InterruptedException stopping) {
                Thread.currentThread().interrupt();
                return false;
            } catch (ExecutionException | RuntimeException failure) {
                Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
                LOG.error("The record " + letter.record().topic() + "-"
                        + letter.record().partition() + "@" + letter.record().offset()
                        + " could not be written to the topic " + letter.topic()
                        + ", so it is not committed and its partition waits. " + remedy(cause, letter.topic())
                        + "Cause: " + cause);
                return false;
            }
        }
        return true;
    }

    private static String remedy(Throwable cause, String topic) {
        if (cause instanceof UnknownTopicOrPartitionException) {
            return "Create the topic " + topic + ". ";
        }
        if (cause instanceof RecordTooLargeException) {
            return "Raise max.message.bytes of the topic " + topic + ". ";
        }
        return cause instanceof TopicAuthorizationException
                ? "Allow this application's producer to write to that topic. "
                : "";
    }
}
