package dev.handled.comparison.slice;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.springframework.stereotype.Component;

@Component
class MissingElements implements Handle<ErrorKind> {

    @Override
    public Optional<ErrorKind> handle(Throwable error) {
        return Optional.of(ErrorKind.NOT_FOUND).filter(kind -> error instanceof NoSuchElementException);
    }
}
