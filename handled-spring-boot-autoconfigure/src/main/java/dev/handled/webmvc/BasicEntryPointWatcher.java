package dev.handled.webmvc;

import dev.handled.internal.http.SecurityFailures;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.annotation.web.configurers.HttpBasicConfigurer;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.authentication.DelegatingAuthenticationEntryPoint;

/** Notes when HTTP Basic's default entry point refuses a script, since its empty 401 looks like that of an application's own entry point. */
final class BasicEntryPointWatcher extends AbstractHttpConfigurer<BasicEntryPointWatcher, HttpSecurity> {

    @Override
    @SuppressWarnings("unchecked") // configurers are looked up by their raw class
    public void init(HttpSecurity http) {
        HttpBasicConfigurer<HttpSecurity> basic = http.getConfigurer(HttpBasicConfigurer.class);
        if (basic != null) {
            basic.addObjectPostProcessor(new Wrapping(basic));
        }
    }

    private record Wrapping(HttpBasicConfigurer<HttpSecurity> basic)
            implements ObjectPostProcessor<AuthenticationEntryPoint> {

        @Override
        @SuppressWarnings("unchecked") // the configurer uses the result as an AuthenticationEntryPoint
        public <O extends AuthenticationEntryPoint> O postProcess(O entryPoint) {
            if (!(entryPoint instanceof DelegatingAuthenticationEntryPoint)) {
                return entryPoint;
            }
            AuthenticationEntryPoint watched = (request, response, denial) -> {
                entryPoint.commence(request, response, denial);
                if ("XMLHttpRequest".equals(request.getHeader("X-Requested-With"))) {
                    request.setAttribute(SecurityFailures.REFUSED_SCRIPT, true);
                }
            };
            basic.authenticationEntryPoint(watched); // for a wrong password too
            return (O) watched;
        }
    }
}
