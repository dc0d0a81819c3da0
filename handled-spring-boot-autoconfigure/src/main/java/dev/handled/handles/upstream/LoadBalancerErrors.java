package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;

/** Spring Cloud LoadBalancer on a blocking client, which throws a JDK exception where a service has no instance. */
final class LoadBalancerErrors {

    private LoadBalancerErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(
                RuntimeException.class,
                error -> (error instanceof IllegalStateException || error instanceof IllegalArgumentException)
                                && String.valueOf(error.getMessage())
                                        .matches("(?s)(No instances available|Service Instance cannot be null).*")
                                && StackFrames.include(error, "org.springframework.cloud.loadbalancer.")
                        ? Problem.of(ErrorKind.UNAVAILABLE).with(Effect.NONE)
                        : null);
    }
}
