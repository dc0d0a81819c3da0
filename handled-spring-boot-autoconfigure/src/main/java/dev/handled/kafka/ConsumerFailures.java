package dev.handled.kafka;

import java.util.List;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.RetriableCommitFailedException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.springframework.kafka.listener.BatchMessageListener;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.ContainerProperties.AckMode;

/** Recognises a failed commit or acknowledgement, which the container hands over like a failure of the listener. */
final class ConsumerFailures {

    private ConsumerFailures() {}

    /** The exceptions are the listener's own and its causes. A template wraps a producer's timeout, so a bare one is the consumer's. */
    static boolean include(List<Throwable> exceptions) {
        return exceptions.get(0) instanceof TimeoutException
                || exceptions.get(0) instanceof InterruptException
                || exceptions.stream()
                        .anyMatch(exception -> exception instanceof CommitFailedException
                                || exception instanceof RetriableCommitFailedException
                                || exception instanceof RebalanceInProgressException
                                || exception instanceof FencedInstanceIdException
                                || exception instanceof GroupAuthorizationException
                                || exception instanceof WakeupException);
    }

    /**
     * Whether the container's commit timed out after the listener had returned. The container wraps what a listener throws,
     * unless that takes the whole poll result. With manual acknowledgement, a listener that returns may have rejected records.
     */
    static boolean followsASuccess(Exception thrown, ContainerProperties container) {
        return thrown instanceof TimeoutException
                && container.getAckMode() != AckMode.MANUAL
                && container.getAckMode() != AckMode.MANUAL_IMMEDIATE
                && !(container.getMessageListener() instanceof BatchMessageListener<?, ?> batch
                        && batch.wantsPollResult());
    }
}
