package dev.handled.internal.exception;

import java.net.URI;
import java.util.function.Predicate;
import org.springframework.web.reactive.function.client.WebClientRequestException;

/** Names the called service for an exception whose message, unlike that of other clients, does not. */
public final class CallTargets {

    private static final Predicate<Class<?>> FROM_WEB_CLIENT =
            OptionalTypes.extending("org.springframework.web.reactive.function.client.WebClientRequestException");

    private CallTargets() {}

    /** Returns a suffix for the exception's description, or nothing. It omits the path, which may hold a secret. */
    public static String suffixFor(Object exception) {
        return FROM_WEB_CLIENT.test(exception.getClass()) ? ForWebClient.suffixFor(exception) : "";
    }

    private static final class ForWebClient {
        static String suffixFor(Object exception) {
            WebClientRequestException unanswered = (WebClientRequestException) exception;
            URI uri = unanswered.getUri();
            // A host with an underscore, as a container may have, is only in the authority.
            String authority = uri.getRawAuthority();
            return authority == null
                    ? ""
                    : " (" + unanswered.getMethod() + " to " + authority.substring(authority.lastIndexOf('@') + 1)
                            + ")";
        }
    }
}
