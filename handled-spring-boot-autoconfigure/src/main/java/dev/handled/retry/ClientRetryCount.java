package dev.handled.retry;

import dev.handled.internal.exception.AlreadyRetried;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import java.util.function.Predicate;
import org.springframework.http.HttpRequest;
import org.springframework.web.reactive.function.client.WebClientResponseException;

/** Tells a retrier downstream, which a reactive client cannot see, how often the client has retried already. */
final class ClientRetryCount extends AlreadyRetried {

    private static final long serialVersionUID = 1L;

    private static final Predicate<Class<?>> REPLIES =
            OptionalTypes.extending("org.springframework.web.reactive.function.client.WebClientResponseException");

    private final int times;

    ClientRetryCount(int times) {
        super("The client made " + (times + 1) + " attempts");
        this.times = times;
    }

    static int before(Throwable failure) {
        for (Throwable link : CauseChain.of(failure)) {
            for (Throwable note : link.getSuppressed()) {
                if (note instanceof ClientRetryCount retried) {
                    return retried.times;
                }
            }
            if (REPLIES.test(link.getClass())) {
                return Replies.retries(link);
            }
        }
        return 0;
    }

    /** The exception for a reply is made after the client's filters, but has the request. */
    private static final class Replies {
        static int retries(Throwable reply) {
            HttpRequest request = ((WebClientResponseException) reply).getRequest();
            return request != null && request.getAttributes().get(ClientCall.ATTRIBUTE) instanceof ClientCall call
                    ? call.retries()
                    : 0;
        }
    }
}
