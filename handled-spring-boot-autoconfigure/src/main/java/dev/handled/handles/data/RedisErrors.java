package dev.handled.handles.data;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import java.io.IOException;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Inspects the Lettuce or Jedis cause, because Spring uses one exception for every Redis connection failure. */
final class RedisErrors {

    private static final Pattern REFUSED_PASSWORD =
            Pattern.compile("WRONGPASS|NOAUTH|ERR (invalid password|AUTH|Client sent AUTH)");

    private static final Predicate<Class<?>> CONNECTING = OptionalTypes.extending(
            "io.lettuce.core.RedisConnectionException", "org.springframework.data.redis.connection.PoolException");

    /** The replies of a server that is starting, is a replica after a failover, or has no room for another client. */
    private static final Pattern NOT_NOW =
            Pattern.compile("LOADING |READONLY |MASTERDOWN |CLUSTERDOWN |ERR max number of clients");

    private RedisErrors() {}

    /** Maps the failures that Spring does not count as connection failures. */
    static @Nullable Problem ofCommand(Throwable wrapper) {
        // The other commands of a pipeline may have run.
        if (CauseChain.any(wrapper, cause -> isReply(cause, NOT_NOW))) {
            if (wrapper.getClass().getSimpleName().equals("RedisPipelineException")) {
                return DatabaseProblems.CONNECTION_LOST;
            }
            return DatabaseProblems.NO_CONNECTION;
        }
        boolean reset = CauseChain.any(
                wrapper,
                cause -> cause.getClass().getName().equals("io.lettuce.core.RedisException")
                        && cause.getCause() instanceof IOException);
        return reset ? DatabaseProblems.CONNECTION_LOST : null;
    }

    static @Nullable Problem within(Throwable wrapper) {
        if (CauseChain.any(wrapper, cause -> isReply(cause, REFUSED_PASSWORD))) {
            return DatabaseProblems.OUR_SETTINGS;
        }
        return CauseChain.any(
                        wrapper,
                        cause -> CONNECTING.test(cause.getClass())
                                || StackFrames.include(cause, "redis.clients.jedis.util.Pool"))
                ? DatabaseProblems.NO_CONNECTION
                : null;
    }

    private static boolean isReply(Throwable cause, Pattern start) {
        String type = cause.getClass().getName();
        return (type.startsWith("io.lettuce.") || type.startsWith("redis.clients."))
                && start.matcher(String.valueOf(cause.getMessage())).lookingAt();
    }
}
