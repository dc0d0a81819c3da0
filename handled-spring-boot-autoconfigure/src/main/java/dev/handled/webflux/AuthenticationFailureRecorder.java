package dev.handled.webflux;

import dev.handled.internal.exception.PrivateFields;
import dev.handled.internal.http.SecurityFailures;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.security.web.server.MatcherSecurityWebFilterChain;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.ServerAuthenticationFailureHandler;
import reactor.core.publisher.Flux;

/**
 * Stores an authentication failure in an exchange attribute. Reactive Spring Security publishes no events, and passes
 * the exception only to its filter's failure handler.
 */
final class AuthenticationFailureRecorder implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        // Boot's default filter chain is not a bean, so read the chains from the proxy. A lazy proxy is created on an
        // event loop, so nothing here may block.
        if (bean instanceof WebFilterChainProxy && PrivateFields.read(bean, "filters") instanceof List<?> chains) {
            Flux.fromIterable(chains)
                    .ofType(MatcherSecurityWebFilterChain.class)
                    .concatMap(MatcherSecurityWebFilterChain::getWebFilters)
                    .ofType(AuthenticationWebFilter.class)
                    .subscribe(AuthenticationFailureRecorder::watch);
        }
        return bean;
    }

    private static void watch(AuthenticationWebFilter filter) {
        if (PrivateFields.read(filter, "authenticationFailureHandler")
                instanceof ServerAuthenticationFailureHandler handler) {
            filter.setAuthenticationFailureHandler((call, denial) -> {
                call.getExchange().getAttributes().put(SecurityFailures.FAILED_SIGN_IN, denial);
                return handler.onAuthenticationFailure(call, denial);
            });
        }
    }
}
