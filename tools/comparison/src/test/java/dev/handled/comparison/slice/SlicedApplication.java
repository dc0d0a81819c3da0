package dev.handled.comparison.slice;

import java.util.NoSuchElementException;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.stereotype.Controller;

@SpringBootApplication
class SlicedApplication {

    @Controller
    static class Queries {
        @QueryMapping
        String bug() {
            throw new NoSuchElementException();
        }
    }
}
