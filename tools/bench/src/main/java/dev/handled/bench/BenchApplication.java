package dev.handled.bench;

import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The same application for every side. Its arguments and class path choose who answers its failures. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@RestController
public class BenchApplication {

    static final Duration WAIT = Duration.ofSeconds(30);

    static final class QuotaException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        QuotaException() {
            super("The quota is spent");
        }
    }

    record Order(long id, String status) {}

    public static void main(String[] args) throws ClassNotFoundException {
        ConfigurableApplicationContext context =
                SpringApplication.run(new Class<?>[] {BenchApplication.class, Class.forName(args[0])}, args);
        System.out.println("READY " + context.getEnvironment().getProperty("local.server.port") + " "
                + ManagementFactory.getRuntimeMXBean().getUptime());
    }

    @GetMapping("/success")
    Order success() {
        return new Order(7, "shipped");
    }

    @GetMapping("/controller")
    Order controller() {
        throw new QuotaException();
    }

    @GetMapping("/bug")
    Order bug() {
        throw new IllegalStateException("No order " + System.nanoTime());
    }

    @Bean
    Filter quotaFilter() {
        return (request, response, chain) -> {
            if (((HttpServletRequest) request).getRequestURI().startsWith("/filter")) {
                throw new QuotaException();
            }
            chain.doFilter(request, response);
        };
    }
}
