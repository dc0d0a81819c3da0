package dev.handled.internal.exception;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.springframework.util.StringUtils;

/** Reads how a call over the network failed, whichever client or driver made it. It goes by names, and links none. */
public final class NetworkFailures {

    /** Those of the JDK, Netty, Apache HttpClient 4 and 5, and Reactor's pool. */
    private static final Set<String> NO_CONNECTION_IN_TIME = Set.of(
            "HttpConnectTimeoutException",
            "ConnectTimeoutException",
            "ConnectionRequestTimeoutException",
            "ConnectionPoolTimeoutException",
            "DeadlineTimeoutException",
            "PoolAcquireTimeoutException",
            "SslHandshakeTimeoutException");

    private NetworkFailures() {}

    /** Whether no connection came about, so that nothing was sent. */
    public static boolean neverConnected(Throwable error) {
        return CauseChain.any(error, NetworkFailures::isNoConnection)
                && !CauseChain.any(error, NetworkFailures::followsAnotherAttempt);
    }

    public static boolean timedOut(Throwable error) {
        return CauseChain.any(error, NetworkFailures::isTimeout);
    }

    /** Whether too many calls were waiting for a connection already: in Reactor's pool, Jetty's or the AWS SDK's. */
    public static boolean queueIsFull(Throwable error) {
        return CauseChain.any(
                error,
                link -> link.getClass().getSimpleName().equals("PoolAcquirePendingLimitException")
                        || (link instanceof RejectedExecutionException && says(link, "Max requests queued"))
                        || (link instanceof IllegalStateException
                                && says(link, "Too many outstanding acquire operations")));
    }

    private static boolean isNoConnection(Throwable link) {
        return link instanceof ConnectException
                || link instanceof NoRouteToHostException
                || link instanceof UnknownHostException
                || link instanceof UnresolvedAddressException
                || NO_CONNECTION_IN_TIME.contains(link.getClass().getSimpleName())
                || (link instanceof SocketTimeoutException
                        && (says(link, "Connect timed out") || says(link, "Connect Timeout")))
                || (link instanceof TimeoutException && says(link, "Acquire operation took longer"));
    }

    /**
     * OkHttp keeps the failures of its own earlier attempts, one of which may have arrived. {@code HttpURLConnection} connects
     *  again while it reads, where the first connection was closed with no reply. Jetty only quotes the same failure as it closes the body.
     */
    private static boolean followsAnotherAttempt(Throwable link) {
        return Arrays.stream(link.getSuppressed())
                        .anyMatch(earlier -> earlier instanceof IOException
                                && !CauseChain.any(earlier, NetworkFailures::isNoConnection)
                                && !link.toString().equals(earlier.getMessage()))
                || (link instanceof IOException
                        && StackFrames.of(link)
                                .anyMatch(frame -> frame.getMethodName().equals("parseHTTP")));
    }

    /** The JDK, Netty, Apache and AWS each have their own types; OkHttp has only a message. */
    private static boolean isTimeout(Throwable link) {
        return link.getClass().getSimpleName().endsWith("TimeoutException")
                || (link instanceof InterruptedIOException && "timeout".equals(link.getMessage()))
                || isClosedUnderTheReader(link);
    }

    /** Spring times a body out on the JDK's client by closing it. One that the server cut has the reason for a cause. */
    private static boolean isClosedUnderTheReader(Throwable link) {
        return link instanceof IOException
                && "closed".equals(link.getMessage())
                && (link.getCause() == null || says(link.getCause(), "subscription cancelled"))
                && StackFrames.include(link, "jdk.internal.net.http.ResponseSubscribers");
    }

    private static boolean says(Throwable link, String start) {
        return StringUtils.startsWithIgnoreCase(link.getMessage(), start);
    }
}
