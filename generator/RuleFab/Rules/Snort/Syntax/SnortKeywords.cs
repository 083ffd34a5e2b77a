using System.Collections.Frozen;

namespace RuleFab.Rules.Snort.Syntax;

internal enum KeywordRole
{
    Unknown,

    /// <summary>Known, and of no consequence to the options around it.</summary>
    Plain,

    Content,

    /// <summary>Reads the buffer in force, as a content does.</summary>
    BufferTest,

    /// <summary>Belongs to the content before it.</summary>
    Modifier,

    /// <summary>Sets the buffer for the options after it.</summary>
    StickyBuffer,

    /// <summary>A modifier in Snort 2 and Suricata, and a sticky buffer in Snort 3.</summary>
    HttpBuffer,

    /// <summary>Rewrites the buffer in force.</summary>
    Transform,
}

/// <summary>The words of Snort 2, Snort 3 and Suricata.</summary>
internal static class SnortKeywords
{
    private const string ContentModifiers = """
        nocase rawbytes offset depth distance within startswith endswith fast_pattern fast_pattern_offset
        fast_pattern_length width endian
        """;

    private const string BufferTests = """
        pcre regex isdataat byte_test byte_jump byte_extract byte_math bufferlen bsize ber_data ber_skip base64_decode
        sd_pattern md5 sha256 sha512 protected_content dataset datarep absent entropy
        """;

    private const string HttpBuffers = """
        http_uri http_raw_uri http_header http_raw_header http_method http_cookie http_raw_cookie http_client_body
        http_server_body http_stat_code http_stat_msg http_user_agent http_host http_raw_host
        """;

    private const string StickyBuffers = """
        pkt_data raw_data file_data base64_data js_data vba_data dce_stub_data sip_header sip_body modbus_data dnp3_data
        gtp_info mms_data frame http_param http_raw_body http_raw_request http_raw_status http_raw_trailer http_trailer
        http_true_ip http_version http2_frame_header http2_decoded_header http_accept http_accept_enc http_accept_lang
        http_connection http_content_len http_content_type http_header_names http_protocol http_referer http_start
        http_request_line http_response_line dns_query tls_sni tls_cert_subject tls_cert_issuer tls_cert_serial
        tls_cert_fingerprint ja3_hash ja3_string ssh_proto ssh_software krb5_cname krb5_sname smb_named_pipe smb_share
        http.uri http.uri.raw http.method http.header http.header.raw http.header_names http.cookie http.user_agent
        http.host http.host.raw http.accept http.accept_enc http.accept_lang http.connection http.content_len
        http.content_type http.referer http.start http.protocol http.request_line http.response_line http.request_body
        http.response_body http.request_header http.response_header http.stat_code http.stat_msg http.server
        http.location http2.header http2.header_name file.data file.name file.magic dns.query dns.query.name
        dns.answer.name dns.queries.rrname dns.answers.rrname dns.authorities.rrname dns.additionals.rrname
        dns.response.rrname mdns.queries.rrname mdns.answers.rrname mdns.authorities.rrname mdns.additionals.rrname
        mdns.response.rrname tls.sni tls.certs tls.cert_subject tls.cert_issuer tls.cert_serial tls.cert_fingerprint
        tls.random tls.random_time tls.random_bytes tls.subjectaltname tls.alpn ja3.hash ja3.string ja3s.hash
        ja3s.string ja4.hash ssh.proto ssh.software ssh.hassh ssh.hassh.string ssh.hassh.server ssh.hassh.server.string
        krb5.cname krb5.sname smb.named_pipe smb.share smb.ntlmssp_user smb.ntlmssp_domain dcerpc.stub_data dnp3.data
        sip.method sip.uri sip.protocol sip.stat_code sip.stat_msg sip.request_line sip.response_line sip.from sip.to
        sip.via sip.user_agent sip.content_type sip.content_length snmp.community snmp.usm rfb.name quic.sni quic.ua
        quic.version quic.cyu.hash quic.cyu.string ike.init_spi ike.resp_spi ike.vendor ike.key_exchange_payload
        ike.nonce_payload mqtt.connect.clientid mqtt.connect.username mqtt.connect.password mqtt.connect.willtopic
        mqtt.connect.willmessage mqtt.connect.protocol_string mqtt.publish.topic mqtt.publish.message
        mqtt.subscribe.topic mqtt.unsubscribe.topic smtp.helo smtp.mail_from smtp.rcpt_to email.from email.to email.cc
        email.subject email.date email.message_id email.x_mailer email.url email.received ftp.command ftp.command_data
        ftp.reply ftp.completion_code websocket.payload ldap.request.dn ldap.responses.dn ldap.responses.message
        ldap.request.attribute_type ldap.responses.attribute_type pgsql.query enip.product_name enip.service_name
        tcp.hdr udp.hdr ipv4.hdr ipv6.hdr icmpv4.hdr icmpv6.hdr ip.src ip.dst http.uri.normalized ja4_hash
        ntp.reference_id ssh-hassh ssh-hassh-server ssh-hassh-string ssh-hassh-server-string sdp.attribute sdp.bandwidth
        sdp.connection_data sdp.email sdp.encryption_key sdp.media.connection_data sdp.media.encryption_key
        sdp.media.media sdp.media.media_info sdp.origin sdp.phone_number sdp.repeat_time sdp.session_info
        sdp.session_name sdp.time sdp.timezone sdp.uri
        """;

    private const string Transforms = """
        dotprefix strip_whitespace compress_whitespace to_lowercase to_uppercase to_md5 to_sha1 to_sha256 pcrexform
        url_decode xor header_lowercase strip_pseudo_headers from_base64 luaxform domain tld gunzip zlib_deflate
        """;

    private const string PlainOptions = """
        msg sid gid rev reference classtype priority metadata service target rem enable requires soid so file_meta tag
        threshold detection_filter logto session resp react replace activates activated_by count noalert alert config
        bypass prefilter flow flowbits flowint flowvar pktvar xbits hostbits stream_size stream_reassemble stream-event
        flow.age flow.pkts flow.bytes flow.pkts_toclient flow.pkts_toserver flow.bytes_toclient flow.bytes_toserver
        dsize ttl tos id ipopts fragbits fragoffset ip_proto sameip geoip iprep flags seq ack window tcp.flags tcp.seq
        tcp.ack tcp.window tcp.mss tcp.wscale itype icode icmp_id icmp_seq icmpv6.mtu vlan.id vlan.layers ipv4-csum
        tcpv4-csum tcpv6-csum udpv4-csum udpv6-csum icmpv4-csum icmpv6-csum decode-event engine-event app-layer-event
        app-layer-protocol appid appids rpc asn1 cvs ftpbounce ftpdata_command urilen http_encode http_header_test
        http_trailer_test http_num_headers http_num_trailers http_num_cookies http_max_header_line http_max_trailer_line
        http_version_match http2.frametype http2.errorcode http2.priority http2.window http2.size_update http2.settings
        hash length lua luajit file_type file_group filename fileext filemagic filestore filemd5 filesha1 filesha256
        filesize ssl_state ssl_version tls.version tls.subject tls.issuerdn tls.fingerprint tls.store tls.cert_chain_len
        tls_cert_notbefore tls_cert_notafter tls_cert_expired tls_cert_valid ssh.protoversion ssh.softwareversion
        dce_iface dce_opnum dcerpc.iface dcerpc.opnum smb.version sip_method sip_stat_code gtp_type gtp_version modbus
        modbus_func modbus_unit dnp3_func dnp3_ind dnp3_obj enip_command enip_req enip_rsp cip_service cip_attribute
        cip_class cip_conn_path_class cip_instance cip_req cip_rsp cip_status s7commplus_content s7commplus_func
        s7commplus_opcode iec104_apci_type iec104_asdu_func mms_func dns.opcode dns.rcode dns.rrtype krb5_msg_type
        krb5_err_code krb5.ticket_encryption nfs_procedure nfs.version snmp.version snmp.pdu_type rfb.secresult
        rfb.sectype dhcp.leasetime dhcp.rebinding_time dhcp.renewal_time ike.exchtype ike.chosen_sa_attribute
        ike.key_exchange_payload_length ike.nonce_payload_length mqtt.type mqtt.flags mqtt.qos mqtt.reason_code
        mqtt.protocol_version mqtt.connack.session_present mqtt.connect.flags websocket.opcode websocket.flags
        websocket.mask l3_proto tls_store nfq_set_mark nfs_version app-layer-state dnp3.func dnp3.ind dnp3.obj
        enip.capabilities enip.cip_attribute enip.cip_class enip.cip_extendedstatus enip.cip_instance enip.cip_status
        enip.device_type enip.identity_status enip.product_code enip.protocol_version enip.revision enip.serial
        enip.state enip.status enip.vendor_id ftp.dynamic_port ftp.mode ftp.reply_received ldap.request.operation
        ldap.responses.count ldap.responses.operation ldap.responses.result_code ntp.mode ntp.stratum ntp.version
        snmp.trap_type
        """;

    /// <summary>Buffers that are a stretch of the payload, byte for byte.</summary>
    private static readonly FrozenSet<string> VerbatimBuffers = Words("""
        pkt_data raw_data http_raw_uri http_uri_raw http_raw_header http_header_raw http_raw_cookie http_raw_host
        http_host_raw http_raw_request http_raw_status http_method http_stat_code http_stat_msg http_protocol
        http_version http_request_line http_response_line http_user_agent tls_sni tls_certs ssh_proto ssh_software
        """).ToFrozenSet();

    private static readonly Dictionary<string, KeywordRole> Roles = new (string Words, KeywordRole Role)[]
    {
        ("content uricontent", KeywordRole.Content),
        (ContentModifiers, KeywordRole.Modifier),
        (BufferTests, KeywordRole.BufferTest),
        (HttpBuffers, KeywordRole.HttpBuffer),
        (StickyBuffers, KeywordRole.StickyBuffer),
        (Transforms, KeywordRole.Transform),
        (PlainOptions, KeywordRole.Plain),
    }.SelectMany(group => Words(group.Words), (group, word) => (word, group.Role)).ToDictionary();

    public static ImmutableArray<string> Actions { get; } = [.. Words("""
        alert log pass drop sdrop block reject rejectsrc rejectdst rejectboth react rewrite activate dynamic accept
        config file_id
        """)];

    public static ImmutableArray<string> Definitions { get; } = ["var", "ipvar", "portvar"];

    /// <summary>Lines of a snort.conf that set up Snort itself, and have no bearing on what a rule matches.</summary>
    public static ImmutableArray<string> Settings { get; } = [.. Words("""
        config preprocessor output dynamicpreprocessor dynamicengine dynamicdetection dynamicoutput dynamicsidechannel
        sidechannel threshold event_filter rate_filter suppress rule_state attribute_table file
        """)];

    public static ImmutableArray<string> Modifiers { get; } = [.. Words(ContentModifiers)];

    public static IEnumerable<string> Options => Roles.Keys;

    public static KeywordRole RoleOf(string keyword) => Roles.GetValueOrDefault(keyword);

    public static bool IsVerbatimBuffer(string name) => VerbatimBuffers.Contains(name);

    private static string[] Words(string text) => text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
