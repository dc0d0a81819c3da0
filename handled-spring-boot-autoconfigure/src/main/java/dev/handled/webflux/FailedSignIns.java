package dev.handled.webflux;

import dev.handled.internal.Fields;
import dev.handled.internal.http.Denials;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.security.web.server.MatcherSecurityWebFilterChain;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.ServerAuthenticationFailureHandler;

/** Reactive Security publishes no events, and shows the exception only to the failure handler of its filter. */
final class FailedSignIns implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof MatcherSecurityWebFilterChain chain) {
            chain.getWebFilters()
                    .ofType(AuthenticationWebFilter.class)
                    .toIterable()
                    .forEach(FailedSignIns::watch);
        }
        return bean;
    }

    private static void watch(AuthenticationWebFilter filter) {
        if (Fields.read(filter, "authenticationFailureHandler") instanceof ServerAuthenticationFailureHandler handler) {
            filter.setAuthenticationFailureHandler((call, denial) -> {
                call.getExchange().getAttributes().put(Denials.FAILED_SIGN_IN, denial);
                return handler.onAuthenticationFailure(call, denial);
            });
        }
    }
}
