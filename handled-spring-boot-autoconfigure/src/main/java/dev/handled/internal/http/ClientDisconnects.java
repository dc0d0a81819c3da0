package dev.handled.internal.http;

import dev.handled.HandleSource;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.exception.StackFrames;
import dev.handled.outcome.Outcome;
import java.io.IOException;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * Knows what a server throws for its own connection. Spring also takes any {@code EOFException} or "broken pipe" for a
 * client that left, which hides failures of files and outgoing connections.
 */
public final class ClientDisconnects {

    private static final Predicate<Class<?>> SERVLETS = OptionalTypes.extending(
            "org.apache.catalina.connector.ClientAbortException",
            "org.eclipse.jetty.io.EofException",
            "org.springframework.web.context.request.async.AsyncRequestNotUsableException");

    private static final Predicate<Class<?>> NETTYS = OptionalTypes.extending("reactor.netty.channel.AbortedException");

    private static final Set<Class<?>> CATCH_ALLS = Set.of(Exception.class, RuntimeException.class);

    private ClientDisconnects() {}

    /** Judges by the exception's type alone, for a caller that has no connection to ask. */
    public static boolean byType(Outcome outcome) {
        return explains(
                outcome,
                () -> outcome.error() instanceof Throwable error
                        && CauseChain.any(error, link -> NETTYS.test(link.getClass())));
    }

    /** A connection that is reset while a request is read shows as the transport's own exception. */
    private static boolean isNettys(Throwable link) {
        return NETTYS.test(link.getClass())
                || (link instanceof IOException
                        && (link.getClass().getName().startsWith("io.netty.channel.unix.")
                                || StackFrames.madeBy(link, "io.netty.buffer.", "io.netty.channel.")));
    }

    /**
     * Whether the failure is only that the client has gone.
     *
     * @param closedOnNetty is asked because Reactor Netty's client throws the same exception as its server
     */
    @SuppressWarnings("ReferenceEquality")
    public static boolean explains(Outcome outcome, BooleanSupplier closedOnNetty) {
        if (!(outcome.error() instanceof Throwable error)) {
            return false;
        }
        Throwable lost = CauseChain.first(
                error, link -> SERVLETS.test(link.getClass()) || (isNettys(link) && closedOnNetty.getAsBoolean()));
        HandleSource source = outcome.decidedBy().orElse(null);
        if (lost == null || source == null) {
            return lost != null;
        }
        if (source.builtIn()) {
            // A call of our own that broke off, in a client from the same library, is wrapped by that client.
            Object decided = outcome.decidedAt().orElseThrow();
            return outcome.status() <= 500 || CauseChain.any(lost, link -> link == decided);
        }
        // A declared decision stands, unless it is only that of a handle for some wide type.
        return CATCH_ALLS.contains(source.errorType())
                || (outcome.decidedAt().orElseThrow() == lost && source.errorType() != lost.getClass());
    }
}
