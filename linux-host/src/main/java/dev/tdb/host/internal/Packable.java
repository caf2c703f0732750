package dev.tdb.host.internal;

/** A value that a reply can carry as it is, and that is packed only if the reply is logged. */
public interface Packable {
    Packer pack(Packer out);
}
