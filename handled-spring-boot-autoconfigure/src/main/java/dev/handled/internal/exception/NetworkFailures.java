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

/**
 * Classifies the network failures of any client or driver. It matches optional libraries by class name, so it loads
 * none of their classes.
 */
public final class NetworkFailures {

    /** The connect and pool timeouts of the JDK, Netty, Apache HttpClient 4 and 5, and Reactor's pool. */
    private static final Set<String> NO_CONNECTION_IN_TIME = Set.of(
            "HttpConnectTimeoutException",
            "ConnectTimeoutException",
            "ConnectionRequestTimeoutException",
            "ConnectionPoolTimeoutException",
            "DeadlineTimeoutException",
            "PoolAcquireTimeoutException",
            "SslHandshakeTimeoutException");

    private NetworkFailures() {}

    /** Whether no connection was established, so that nothing was sent. */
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
                cause -> cause.getClass().getSimpleName().equals("PoolAcquirePendingLimitException")
                        || (cause instanceof RejectedExecutionException
                                && messageStartsWith(cause, "Max requests queued"))
                        || (cause instanceof IllegalStateException
                                && messageStartsWith(cause, "Too many outstanding acquire operations")));
    }

    private static boolean isNoConnection(Throwable cause) {
        return cause instanceof ConnectException
                || cause instanceof NoRouteToHostException
                || cause instanceof UnknownHostException
                || cause instanceof UnresolvedAddressException
                || NO_CONNECTION_IN_TIME.contains(cause.getClass().getSimpleName())
                || (cause instanceof SocketTimeoutException
                        && (messageStartsWith(cause, "Connect timed out")
                                || messageStartsWith(cause, "Connect Timeout")))
                || (cause instanceof TimeoutException && messageStartsWith(cause, "Acquire operation took longer"));
    }

    /**
     * Whether an earlier attempt may have reached the server. OkHttp adds the failures of its earlier attempts as
     * suppressed exceptions. {@code HttpURLConnection} reconnects while reading if the first connection closed without
     * a response. Jetty's suppressed exception does not count: it only repeats the same failure when the body is
     * closed.
     */
    private static boolean followsAnotherAttempt(Throwable cause) {
        return Arrays.stream(cause.getSuppressed())
                        .anyMatch(earlier -> earlier instanceof IOException
                                && !CauseChain.any(earlier, NetworkFailures::isNoConnection)
                                && !cause.toString().equals(earlier.getMessage()))
                || (cause instanceof IOException
                        && StackFrames.of(cause)
                                .anyMatch(frame -> frame.getMethodName().equals("parseHTTP")));
    }

    /** The JDK, Netty, Apache and AWS each have their own types; OkHttp has only a message. */
    private static boolean isTimeout(Throwable cause) {
        return cause.getClass().getSimpleName().endsWith("TimeoutException")
                || (cause instanceof InterruptedIOException && "timeout".equals(cause.getMessage()))
                || isClosedByReadTimeout(cause);
    }

    /**
     * With the JDK's client, Spring enforces a read timeout by closing the body. If the server closed the body instead,
     * the exception has the reason as its cause.
     */
    private static boolean isClosedByReadTimeout(Throwable cause) {
        return cause instanceof IOException
                && "closed".equals(cause.getMessage())
                && (cause.getCause() == null || messageStartsWith(cause.getCause(), "subscription cancelled"))
                && StackFrames.include(cause, "jdk.internal.net.http.ResponseSubscribers");
    }

    private static boolean messageStartsWith(Throwable cause, String start) {
        return StringUtils.startsWithIgnoreCase(cause.getMessage(), start);
    }
}
