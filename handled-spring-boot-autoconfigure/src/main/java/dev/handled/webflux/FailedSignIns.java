package dev.handled.webflux;

import dev.handled.internal.exception.Fields;
import dev.handled.internal.http.Denials;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.security.web.server.MatcherSecurityWebFilterChain;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.ServerAuthenticationFailureHandler;
import reactor.core.publisher.Flux;

/** Reactive Security publishes no events, and shows the exception only to the failure handler of its filter. */
final class FailedSignIns implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        // Boot's default chain is no bean. A lazy proxy is made on an event loop, so nothing here may block.
        if (bean instanceof WebFilterChainProxy && Fields.read(bean, "filters") instanceof List<?> chains) {
            Flux.fromIterable(chains)
                    .ofType(MatcherSecurityWebFilterChain.class)
                    .concatMap(MatcherSecurityWebFilterChain::getWebFilters)
                    .ofType(AuthenticationWebFilter.class)
                    .subscribe(FailedSignIns::watch);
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
