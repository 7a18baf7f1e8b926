user: deploy
password: ENC[AES256_GCM,data:6763wCiBO3HC4QcHpQ==,iv:TGEbaelQqTwuEJpEe7EYIAzNPrcTEJonX96G2AR30pY=,tag:LrOBqHFpJEJ6Ml4nZhsEzA==,type:str]
sops:
    age:
        - recipient: age1vzn2e5p6vf2vnjs0dyutszhn74duxc7xgxcd9uudx603uxq3lcdq86hj0j
          enc: |
            -----BEGIN AGE ENCRYPTED FILE-----
            YWdlLWVuY3J5cHRpb24ub3JnL3YxCi0+IFgyNTUxOSBuU0luS1pzcU5Gb0dIV2ZU
            cGtvOCtQZm5OVlBubVNqbkdiMVkwWGJ1S3lJClZ4VXZKbjRYaVdZKy9naUh6bVhw
            OE1PeDlzbno0RTRUdlduMkJjclRBSDQKLS0tIFpDVlZHbW1mcjFUV0p1V25JTTVh
            ZkVnc3BRZVpjRGJkSDdNVnRNUW9NWHcK3vbkSNwxVECEnA/cQunhKF6ZtoZPLy/+
            mehflqHZlhaAbuBIbTVKXInvpkERwnQUZw+yPRCTUVJTi0Rcv1D+rQ==
            -----END AGE ENCRYPTED FILE-----
    lastmodified: "2026-12-20T02:32:09Z"
    mac: ENC[AES256_GCM,data:FGQ8GUGmKMbvaKVNUKX8XCcsBPQbvKX8ZV2AZyYzq1lDo2gQ+wgtEoLimXPPbgldfqNJaI+7CItgoYzVE94sx/XHVLnMPHrhTapKhbJB3mcNu8yft+dAO3/xbOQSH/JgnrVu15GQoHOngeJYimPbp6Wy1osTNOoZw1S8T6EA9Hk=,iv:Gb3GHFZb3ZeTs3cU4FfWWBLgVDebIQyW5Tt8neSHWBI=,tag:sZIoLURqiFSVziHXQCngOA==,type:str]
    encrypted_regex: (?i)^PASS
    mac_only_encrypted: true
    version: 3.12.2
