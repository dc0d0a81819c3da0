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
 * Recognises the exceptions that a server throws when its client disconnects. Spring's own check also accepts any
 * {@code EOFException} or "broken pipe", which hides failures of files and outgoing connections.
 */
public final class ClientDisconnects {

    private static final Predicate<Class<?>> SERVLETS = OptionalTypes.extending(
            "org.apache.catalina.connector.ClientAbortException",
            "org.eclipse.jetty.io.EofException",
            "org.springframework.web.context.request.async.AsyncRequestNotUsableException");

    private static final Predicate<Class<?>> NETTYS = OptionalTypes.extending("reactor.netty.channel.AbortedException");

    private static final Set<Class<?>> CATCH_ALLS = Set.of(Exception.class, RuntimeException.class);

    private ClientDisconnects() {}

    /** Decides from the exception's type alone, for a caller that has no access to the connection. */
    public static boolean byType(Outcome outcome) {
        return isDisconnect(
                outcome,
                () -> outcome.error() instanceof Throwable error
                        && CauseChain.any(error, cause -> NETTYS.test(cause.getClass())));
    }

    /** A connection reset while the request is being read surfaces as the transport's own exception. */
    private static boolean isNettys(Throwable cause) {
        return NETTYS.test(cause.getClass())
                || (cause instanceof IOException
                        && (cause.getClass().getName().startsWith("io.netty.channel.unix.")
                                || StackFrames.madeBy(cause, "io.netty.buffer.", "io.netty.channel.")));
    }

    /**
     * Whether the failure is only a client disconnect.
     *
     * @param closedOnNetty whether the server's connection is closed; needed because Reactor Netty's client throws the
     *     same exception as its server
     */
    @SuppressWarnings("ReferenceEquality")
    public static boolean isDisconnect(Outcome outcome, BooleanSupplier closedOnNetty) {
        if (!(outcome.error() instanceof Throwable error)) {
            return false;
        }
        Throwable lost = CauseChain.first(
                error, cause -> SERVLETS.test(cause.getClass()) || (isNettys(cause) && closedOnNetty.getAsBoolean()));
        HandleSource source = outcome.decidedBy().orElse(null);
        if (lost == null || source == null) {
            return lost != null;
        }
        if (source.builtIn()) {
            // A broken outgoing call can throw the same type, but the HTTP client wraps it in its own exception.
            Object decided = outcome.decidedAt().orElseThrow();
            return outcome.status() <= 500 || CauseChain.any(lost, cause -> cause == decided);
        }
        // The application's mapping wins, unless it only matched through a broad supertype.
        return CATCH_ALLS.contains(source.errorType())
                || (outcome.decidedAt().orElseThrow() == lost && source.errorType() != lost.getClass());
    }
}
