package dev.handled.webmvc;

import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.core.AuthenticationException;

/**
 * Records the failures of a filter chain's {@code AuthenticationManager}. Security publishes no event for an exception of a
 * {@code UserDetailsService}, and adding one would make the application's listeners count an outage as wrong passwords.
 */
final class AuthenticationManagerWatcher extends AbstractHttpConfigurer<AuthenticationManagerWatcher, HttpSecurity> {

    @Override
    public void configure(HttpSecurity http) {
        AuthenticationManager manager = http.getSharedObject(AuthenticationManager.class);
        if (manager == null) {
            return;
        }
        http.setSharedObject(AuthenticationManager.class, attempt -> {
            try {
                return manager.authenticate(attempt);
            } catch (AuthenticationException failure) {
                AuthenticationFailureRecorder.record(failure);
                throw failure;
            }
        });
    }
}
