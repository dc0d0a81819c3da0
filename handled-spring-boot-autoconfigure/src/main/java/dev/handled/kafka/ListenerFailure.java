package dev.handled.kafka;

import dev.handled.HandleRegistry;
import dev.handled.HandleSource;
import dev.handled.kafka.TransactionTracker.Writes;
import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.RetryHint;
import dev.handled.property.UpstreamError;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.channels.ClosedChannelException;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.errors.RecordDeserializationException;
import org.apache.kafka.common.errors.RetriableException;
import org.springframework.core.log.LogAccessor;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.kafka.core.KafkaProducerException;
import org.springframework.kafka.support.KafkaUtils;
import org.springframework.kafka.support.converter.ConversionException;
import org.springframework.kafka.support.serializer.DeserializationException;
import org.springframework.kafka.support.serializer.SerializationUtils;
import org.springframework.messaging.converter.MessageConversionException;
import org.springframework.messaging.handler.invocation.MethodArgumentResolutionException;

/**
 * The outcome of a listener's failure, and what it means for a record beyond that.
 *
 * @param unreadable whether a record could not be deserialized or converted
 * @param temporary whether it passes although its status is not retryable, as a lock conflict does
 * @param inDoubt whether the failed step may have taken effect
 * @param harmless whether the failed step may be repeated even so
 * @param afterCommit whether the listener had committed a transaction
 */
record ListenerFailure(
        Outcome outcome,
        boolean unreadable,
        boolean temporary,
        boolean inDoubt,
        boolean harmless,
        boolean afterCommit) {

    private static final LogAccessor LOG = new LogAccessor("dev.handled.kafka");

    /**
     * Classifies a failure.
     *
     * @param exceptions the thrown exception and its causes
     */
    static ListenerFailure of(
            Outcome outcome,
            List<Throwable> exceptions,
            List<ConsumerRecord<?, ?>> records,
            HandleRegistry registry,
            Writes writes) {
        boolean beforeTheListener = exceptions.stream().anyMatch(ListenerFailure::isUnreadable);
        // A batch listener gets null for an unreadable record, and need not throw the exception in that record's
        // header.
        List<Throwable> ofReading = beforeTheListener
                ? exceptions
                : records.stream()
                        .flatMap(record -> Stream.of(keyFailure(record), valueFailure(record))
                                .flatMap(Optional::stream))
                        .flatMap(failure -> registry.handleAll(failure, Throwable.class).stream())
                        .toList();
        return new ListenerFailure(
                outcome,
                !ofReading.isEmpty(),
                isLockConflict(outcome, exceptions)
                        || exceptions.stream().anyMatch(RetriableException.class::isInstance)
                        || exceptions.stream().anyMatch(ListenerFailure::isReadOnlyDatabase)
                        || ofReading.stream().anyMatch(ListenerFailure::isOutage),
                outcome.effect().orElse(null) == Effect.UNKNOWN
                        || exceptions.stream().anyMatch(ListenerFailure::isSendInDoubt),
                beforeTheListener || writes.rolledBack() || outcome.isFromIdempotentCall(),
                writes.committed());
    }

    boolean canRedeliver(boolean idempotentListener) {
        boolean idempotent = idempotentListener || harmless;
        return outcome.canRetry(idempotent)
                || (temporary
                        && (idempotent || !inDoubt)
                        && outcome.retryHint().map(RetryHint::retryable).orElse(true));
    }

    /** A service that honours an {@code Idempotency-Key} sends a 409 while it is still working on a call that was cut off. */
    boolean isUpstreamConflict() {
        return outcome.property(UpstreamError.class)
                        .filter(error -> error.status() == 409)
                        .isPresent()
                && outcome.decidedBy().filter(HandleSource::builtIn).isPresent();
    }

    /** Whether the next records are likely to fail in the same way, through no fault of their own. */
    boolean suggestsAnOutage() {
        return outcome.status() >= 500 && !unreadable;
    }

    static Optional<DeserializationException> keyFailure(ConsumerRecord<?, ?> record) {
        return Optional.ofNullable(
                SerializationUtils.getExceptionFromHeader(record, KafkaUtils.KEY_DESERIALIZER_EXCEPTION_HEADER, LOG));
    }

    static Optional<DeserializationException> valueFailure(ConsumerRecord<?, ?> record) {
        return Optional.ofNullable(
                SerializationUtils.getExceptionFromHeader(record, KafkaUtils.VALUE_DESERIALIZER_EXCEPTION_HEADER, LOG));
    }

    private static boolean isUnreadable(Throwable exception) {
        return exception instanceof DeserializationException
                || exception instanceof RecordDeserializationException
                || exception instanceof ConversionException
                || exception instanceof MessageConversionException
                || exception instanceof MethodArgumentResolutionException;
    }

    /** The state does not say whether the server is a standby after a failover, or only this transaction is read-only. */
    private static boolean isReadOnlyDatabase(Throwable exception) {
        return exception instanceof SQLException refused && "25006".equals(refused.getSQLState());
    }

    /** Not every {@code IOException} counts, since parsers throw them for bad data. */
    private static boolean isOutage(Throwable inDeserializer) {
        return inDeserializer instanceof RetriableException
                || inDeserializer instanceof SocketException
                || inDeserializer instanceof SocketTimeoutException
                || inDeserializer instanceof UnknownHostException
                || inDeserializer instanceof ClosedChannelException;
    }

    /** The type also covers a conflict to which the application has given a code of its own. */
    private static boolean isLockConflict(Outcome outcome, List<Throwable> exceptions) {
        return exceptions.stream().anyMatch(ConcurrencyFailureException.class::isInstance)
                || (outcome.kind().orElse(null) == ErrorKind.CONFLICT
                        && outcome.effect().orElse(null) == Effect.NONE
                        && outcome.decidedBy().filter(HandleSource::builtIn).isPresent());
    }

    /** A send that finds no broker fails at once. This exception comes later, for one that the producer had accepted. */
    private static boolean isSendInDoubt(Throwable exception) {
        return exception instanceof KafkaProducerException
                && !(exception.getCause() instanceof NotEnoughReplicasException);
    }
}
