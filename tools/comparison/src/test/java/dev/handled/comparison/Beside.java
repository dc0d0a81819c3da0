package dev.handled.comparison;

import dev.handled.testing.App;
import dev.handled.testing.Stack;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Version;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.glassfish.jersey.server.ResourceConfig;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.data.rest.core.annotation.RepositoryRestResource;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.header.HeaderWriterFilter;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.stereotype.Controller;

/** The libraries on this class path. Each stays off unless a test names it. */
enum Beside {
    DATA_REST("data\\.rest", App.With.DATA, Shelves.class),
    SECURITY("security", App.With.SECURITY, Rules.Servlet.class, Rules.Reactive.class),
    ASPECTJ("AopAutoConfiguration", Auditing.class),
    JERSEY("jersey", Resources.class, "spring.jersey.application-path=/jersey"),
    GRAPHQL("graphql", App.With.GRAPHQL, Queries.class),
    SESSION("session", App.With.DATA),
    GATEWAY("gateway\\.(?!server\\.mvc)"),
    GATEWAY_MVC("gateway\\.server\\.mvc"),
    CLOUD("springframework\\.cloud\\.(?!gateway|circuitbreaker|stream|function)"),
    CLOUD_STREAM("cloud\\.(stream|function)|boot\\.integration"),
    CIRCUIT_BREAKER("resilience4j"),
    SPRING_AI("springframework\\.ai\\.(?!mcp)"),
    MCP("springframework\\.ai\\.mcp"),
    // Spring Cloud Stream's binder sets value-serializer and value-deserializer to bytes by being on the class path.
    KAFKA(
            "kafka",
            App.With.KAFKA,
            "spring.kafka.producer.properties.value.serializer=" + StringSerializer.class.getName(),
            "spring.kafka.consumer.properties.value.deserializer=" + StringDeserializer.class.getName()),
    SENTRY("sentry");

    private final String autoConfigurations;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Object> parts;

    Beside(String autoConfigurations, Object... parts) {
        this.autoConfigurations = autoConfigurations;
        this.parts = List.of(parts);
    }

    /** Starts the shop, traced and with the actuator. A part is one of these constants, or what {@link App} takes. */
    static App start(Stack stack, boolean on, Object... given) {
        List<Object> all = new ArrayList<>(List.of(
                Shop.class,
                Witness.class,
                App.With.ACTUATOR,
                "handled.enabled=" + on,
                "management.tracing.sampling.probability=1",
                "spring.datasource.generate-unique-name=true"));
        all.addAll(List.of(given));
        for (Beside library : values()) {
            all.addAll(all.contains(library) ? library.parts : List.of(Pattern.compile(library.autoConfigurations)));
        }
        return App.start(stack, all.toArray());
    }

    @Entity(name = "Shelf")
    public static class Shelf {
        @Id
        @GeneratedValue
        public Long id;

        @Column(unique = true)
        public String label;

        @Version
        public Long version;
    }

    @RepositoryRestResource(path = "shelves")
    public interface ShelfRepository extends CrudRepository<Shelf, Long> {}

    @EntityScan(basePackageClasses = Shelf.class)
    @EnableJpaRepositories(basePackageClasses = Shelf.class, considerNestedRepositories = true)
    static class Shelves {}

    static class Rules {

        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
        static class Servlet {
            @Bean
            InMemoryUserDetailsManager users() {
                return new InMemoryUserDetailsManager(user());
            }

            /** Otherwise Security's headers race with the thread that writes a stream, with or without the starter. */
            @Bean
            @Order(0)
            SecurityFilterChain streams(HttpSecurity http) {
                return http.securityMatcher("/events", "/late")
                        .headers(headers ->
                                headers.addObjectPostProcessor(new ObjectPostProcessor<HeaderWriterFilter>() {
                                    @Override
                                    public <F extends HeaderWriterFilter> F postProcess(F filter) {
                                        filter.setShouldWriteHeadersEagerly(true);
                                        return filter;
                                    }
                                }))
                        .build();
            }

            @Bean
            SecurityFilterChain rules(HttpSecurity http) {
                return http.authorizeHttpRequests(rules -> rules.requestMatchers("/closed")
                                .hasRole("ADMIN")
                                .anyRequest()
                                .permitAll())
                        .httpBasic(Customizer.withDefaults())
                        .csrf(csrf -> csrf.requireCsrfProtectionMatcher(
                                request -> request.getRequestURI().equals("/csrf")))
                        .build();
            }
        }

        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
        static class Reactive {
            @Bean
            MapReactiveUserDetailsService users() {
                return new MapReactiveUserDetailsService(user());
            }

            @Bean
            SecurityWebFilterChain rules(ServerHttpSecurity http) {
                return http.authorizeExchange(rules -> rules.pathMatchers("/closed")
                                .hasRole("ADMIN")
                                .anyExchange()
                                .permitAll())
                        .httpBasic(Customizer.withDefaults())
                        .csrf(csrf ->
                                csrf.requireCsrfProtectionMatcher(ServerWebExchangeMatchers.pathMatchers("/csrf")))
                        .build();
            }
        }

        private static UserDetails user() {
            return User.withUsername("user").password("{noop}pw").roles("USER").build();
        }
    }

    @Aspect
    static class Auditing {
        @Before("@annotation(org.springframework.web.bind.annotation.ExceptionHandler)")
        void audit(JoinPoint point) {
            Witness.SAW.add("aspect " + point.getSignature().getName());
        }
    }

    static class Resources extends ResourceConfig {
        Resources() {
            register(Things.class);
        }
    }

    @jakarta.ws.rs.Path("/")
    public static class Things {
        @GET
        @jakarta.ws.rs.Path("{name}")
        public String get(@PathParam("name") String name) {
            return switch (name) {
                case "fine" -> "fine";
                case "own" ->
                    throw new WebApplicationException(
                            Response.status(409).entity("own body").build());
                case "gone" -> throw new WebApplicationException(410);
                default -> throw new IllegalStateException("bug");
            };
        }
    }

    @Controller
    static class Queries {
        @QueryMapping
        String fine() {
            return "fine";
        }

        @QueryMapping
        String bug() {
            throw new IllegalStateException("bug");
        }
    }
}
