package dev.handled.bench;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** A realistic side: a request passes Security's filters and reads one row from H2 with Spring Data JPA. */
@EnableJpaRepositories(considerNestedRepositories = true)
@Import(Shop.Api.class)
class Shop {

    @Entity(name = "Purchase")
    public static class Purchase {
        @Id
        public long id = 1;

        public String status = "shipped";
    }

    interface Purchases extends CrudRepository<Purchase, Long> {}

    @RestController
    record Api(Purchases purchases) {
        @GetMapping("/orders/{id}")
        Purchase order(@PathVariable("id") long id) {
            return purchases.findById(id).orElseThrow();
        }
    }

    @Bean
    ApplicationRunner firstOrder(Purchases purchases) {
        return arguments -> purchases.save(new Purchase());
    }

    @Bean
    SecurityFilterChain rules(HttpSecurity http) {
        return http.authorizeHttpRequests(rules -> rules.requestMatchers("/orders/*")
                        .permitAll()
                        .anyRequest()
                        .authenticated())
                .httpBasic(Customizer.withDefaults())
                .build();
    }
}
