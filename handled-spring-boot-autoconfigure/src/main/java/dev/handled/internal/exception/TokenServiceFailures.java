package dev.handled.internal.exception;

import java.util.function.Predicate;

/** Recognises Spring Security's exceptions for a failed call to an authorization server. */
public final class TokenServiceFailures {

    private static final String OAUTH2 = "org.springframework.security.oauth2.";

    private static final Predicate<Class<?>> FAILURES = OptionalTypes.extending(
            OAUTH2 + "core.OAuth2AuthorizationException",
            OAUTH2 + "server.resource.introspection.OAuth2IntrospectionException",
            "com.nimbusds.jose.RemoteKeySourceException");

    /** These say that the caller's token is bad, or that the user must sign in. */
    private static final Predicate<Class<?>> CALLERS = OptionalTypes.extending(
            OAUTH2 + "server.resource.introspection.BadOpaqueTokenException",
            OAUTH2 + "client.ClientAuthorizationRequiredException");

    private static final Predicate<Class<?>> CLIENTS = OptionalTypes.extending(
            "org.springframework.web.client.RestClientException",
            "org.springframework.web.reactive.function.client.WebClientException");

    private static final Predicate<Class<?>> DECODING = OptionalTypes.extending(OAUTH2 + "jwt.JwtException");

    private TokenServiceFailures() {}

    /** Whether introspecting a token, or fetching the keys to decode it, has failed. */
    public static boolean within(Throwable error) {
        return CauseChain.any(
                error, cause -> isFailure(cause) || (DECODING.test(cause.getClass()) && hasClientError(cause)));
    }

    /** Whether this is such a failure, and no HTTP client's exception inside it says more. */
    public static boolean isUnexplained(Throwable error) {
        return isFailure(error) && !hasClientError(error);
    }

    private static boolean isFailure(Throwable error) {
        return FAILURES.test(error.getClass()) && !CALLERS.test(error.getClass());
    }

    private static boolean hasClientError(Throwable error) {
        return CauseChain.any(error, cause -> CLIENTS.test(cause.getClass()));
    }
}
