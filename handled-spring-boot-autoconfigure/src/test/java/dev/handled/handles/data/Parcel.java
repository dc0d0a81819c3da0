package dev.handled.handles.data;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Version;

@Entity
class Parcel {

    @Id
    long id;

    @Column(unique = true, nullable = false, length = 10)
    String label;

    @Version
    Long version;

    Parcel() {}

    Parcel(long id, String label) {
        this.id = id;
        this.label = label;
    }
}
