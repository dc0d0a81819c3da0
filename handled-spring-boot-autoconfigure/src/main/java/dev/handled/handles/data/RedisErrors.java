package dev.handled.handles.data;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Inspects the Lettuce or Jedis cause, because Spring uses one exception for every Redis connection failure. */
final class RedisErrors {

    private static final Pattern REFUSED_PASSWORD =
            Pattern.compile("WRONGPASS|NOAUTH|ERR (invalid password|AUTH|Client sent AUTH)");

    private static final Predicate<Class<?>> CONNECTING = OptionalTypes.extending(
            "io.lettuce.core.RedisConnectionException", "org.springframework.data.redis.connection.PoolException");

    private RedisErrors() {}

    static @Nullable Problem within(Throwable wrapper) {
        if (CauseChain.any(wrapper, RedisErrors::isRefusedPassword)) {
            return DatabaseProblems.OUR_SETTINGS;
        }
        return CauseChain.any(
                        wrapper,
                        cause -> CONNECTING.test(cause.getClass())
                                || StackFrames.include(cause, "redis.clients.jedis.util.Pool"))
                ? DatabaseProblems.NO_CONNECTION
                : null;
    }

    private static boolean isRefusedPassword(Throwable cause) {
        String type = cause.getClass().getName();
        return (type.startsWith("io.lettuce.") || type.startsWith("redis.clients."))
                && REFUSED_PASSWORD.matcher(String.valueOf(cause.getMessage())).lookingAt();
    }
}
