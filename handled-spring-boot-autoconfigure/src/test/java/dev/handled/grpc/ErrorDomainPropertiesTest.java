package dev.handled.grpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;

class ErrorDomainPropertiesTest {

    @Property(seed = "193")
    void anyCodeMakesAValidReason(@ForAll String any, @ForAll @Chars({'a', 'B', '7', '_', '-', 'ß'}) String likely) {
        ErrorDomain domain = new ErrorDomain("example.com");

        assertThat(List.of(domain.reason(any), domain.reason(likely)))
                .allMatch(reason -> reason.matches("[A-Z][A-Z0-9_]{1,61}[A-Z0-9]"));
    }
}
